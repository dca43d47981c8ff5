<c:ser>
  <c:idx val="{index}"/>
  <c:order val="{index}"/>
  <c:tx><c:v>{name}</c:v></c:tx>
  <c:spPr><a:solidFill><a:srgbClr val="{color}"/></a:solidFill></c:spPr>
  <c:cat><c:strLit><c:ptCount val="5"/>{categories}</c:strLit></c:cat>
  <c:val><c:numLit><c:ptCount val="5"/>{values}</c:numLit></c:val>
</c:ser>
