<hp:p paraPrIDRef="1" styleIDRef="0">
  <hp:run charPrIDRef="0">
    <hp:secPr textDirection="HORIZONTAL" tabStop="6000" outlineShapeIDRef="1">
      <hp:startNum pageStartsOn="ODD" page="5" pic="0"/>
      <hp:visibility hideFirstHeader="1" border="SHOW_FIRST" hideFirstEmptyLine="1"/>
      <hp:pagePr landscape="NARROWLY" width="50000" height="70000" gutterType="LEFT_RIGHT">
        <hp:margin header="100" footer="200" gutter="300" left="400" right="500" top="600" bottom="700"/>
      </hp:pagePr>
      <hp:footNotePr>
        <hp:autoNumFormat type="ROMAN_SMALL" prefixChar="(" suffixChar=")" supscript="1"/>
        <hp:noteLine length="-3" type="SOLID" width="0.12 mm" color="#000000"/>
        <hp:numbering type="ON_PAGE" newNum="1"/>
        <hp:placement place="MERGED_COLUMN" beneathText="0"/>
      </hp:footNotePr>
      <hp:pageBorderFill type="BOTH" borderFillIDRef="1" textBorder="PAPER" fillArea="BORDER"/>
      <hp:masterPage idRef="masterpage0"/>
    </hp:secPr>
    <hp:ctrl>
      <hp:colPr type="BALANCED_NEWSPAPER" layout="LEFT" colCount="2" sameSz="0">
        <hp:colSz width="10000" gap="768"/><hp:colSz width="22000" gap="0"/>
      </hp:colPr>
    </hp:ctrl>
    <hp:t>한글 &amp; <hp:tab/>글</hp:t>
  </hp:run>
  <hp:run charPrIDRef="7"><hp:t> 끝 </hp:t></hp:run>
</hp:p>
<hp:p paraPrIDRef="0" pageBreak="1">
  <hp:run charPrIDRef="0">
    <hp:tbl id="11" zOrder="2" textWrap="TOP_AND_BOTTOM" pageBreak="TABLE" repeatHeader="1" rowCnt="1" colCnt="3"
            borderFillIDRef="1">
      <hp:sz width="3000" widthRelTo="ABSOLUTE" height="1000" heightRelTo="ABSOLUTE"/>
      <hp:pos treatAsChar="0" flowWithText="1" vertRelTo="PAGE" horzRelTo="COLUMN" horzAlign="RIGHT"
              vertOffset="4294967196" horzOffset="50"/>
      <hp:caption side="TOP" gap="200">
        <hp:subList><hp:p><hp:run><hp:t>표</hp:t></hp:run></hp:p></hp:subList>
      </hp:caption>
      <hp:inMargin left="10" right="20" top="30" bottom="40"/>
      <hp:cellzoneList>
        <hp:cellzone startRowAddr="0" startColAddr="1" endRowAddr="0" endColAddr="2" borderFillIDRef="1"/>
      </hp:cellzoneList>
      <hp:tr>
        <hp:tc header="1" hasMargin="0" borderFillIDRef="1">
          <hp:subList vertAlign="CENTER"><hp:p><hp:run><hp:t>칸</hp:t></hp:run></hp:p></hp:subList>
          <hp:cellAddr colAddr="0" rowAddr="0"/><hp:cellSpan colSpan="2" rowSpan="1"/>
          <hp:cellSz width="2000" height="1000"/><hp:cellMargin left="9" right="9" top="9" bottom="9"/>
        </hp:tc>
        <hp:tc hasMargin="1">
          <hp:subList textDirection="VERTICAL"><hp:p><hp:run/></hp:p></hp:subList>
          <hp:cellAddr colAddr="2" rowAddr="0"/><hp:cellSpan colSpan="1" rowSpan="1"/>
          <hp:cellSz width="1000" height="1000"/><hp:cellMargin left="9" right="9" top="9" bottom="9"/>
        </hp:tc>
      </hp:tr>
    </hp:tbl>
    <hp:container id="12">
      <hp:orgSz width="400" height="200"/>
      <hp:pic>
        <hp:orgSz width="200" height="100"/>
        <hc:img binaryItemIDRef="image1" bright="70" contrast="-50" effect="GRAY_SCALE"/>
        <hp:imgClip left="1" right="3" top="2" bottom="4"/>
      </hp:pic>
      <hp:rect ratio="20">
        <hp:orgSz width="100" height="50"/><hp:curSz width="200" height="0"/><hp:rotationInfo angle="90"/>
        <hp:renderingInfo>
          <hc:transMatrix e1="1" e2="0" e3="7" e4="0" e5="1" e6="9"/>
          <hc:scaMatrix e1="2" e2="0" e3="0" e4="0" e5="1" e6="0"/>
          <hc:rotMatrix e1="0" e2="-1" e3="0" e4="1" e5="0" e6="0"/>
        </hp:renderingInfo>
        <hp:lineShape color="#00FF00" width="33" style="SOLID" headStyle="EMPTY_BOX" headfill="1" headSz="MEDIUM_LARGE"/>
        <hc:fillBrush>
          <hc:gradation type="RADIAL" angle="0" step="100"><hc:color value="#FF0000"/><hc:color value="#0000FF"/></hc:gradation>
        </hc:fillBrush>
        <hp:shadow type="PARELLEL_RIGHTBOTTOM" color="#000000" offsetX="5" offsetY="6"/>
        <hp:drawText lastWidth="200">
          <hp:subList><hp:p><hp:run><hp:t>상자</hp:t></hp:run></hp:p></hp:subList>
          <hp:textMargin left="1" right="2" top="3" bottom="4"/>
        </hp:drawText>
        <hc:pt0 x="0" y="0"/><hc:pt1 x="100" y="0"/><hc:pt2 x="100" y="50"/><hc:pt3 x="0" y="50"/>
      </hp:rect>
      <hp:curve><hp:seg type="LINE" x1="0" y1="0" x2="5" y2="0"/><hp:seg type="CURVE" x1="5" y1="0" x2="9" y2="9"/></hp:curve>
      <hp:ellipse hasArcPr="1" arcType="PIE">
        <hc:center x="5" y="5"/><hc:ax1 x="10" y="5"/><hc:ax2 x="5" y="0"/><hc:start1 x="10" y="5"/><hc:end1 x="5" y="10"/>
      </hp:ellipse>
      <hp:line><hc:startPt x="1" y="2"/><hc:endPt x="3" y="4"/></hp:line>
      <hp:polygon><hc:pt x="0" y="0"/><hc:pt x="4" y="8"/></hp:polygon>
      <hp:sz width="400" height="200"/><hp:pos treatAsChar="1"/><hp:shapeComment>묶음</hp:shapeComment>
    </hp:container>
    <hp:equation baseUnit="1100" baseLine="70"><hp:script>a &lt; b</hp:script></hp:equation>
    <hp:checkBtn caption="동의" value="CHECKED" backColor="#FFFFFF" backStyle="TRANSPARENT">
      <hp:formCharPr charPrIDRef="7" followContext="0"/>
    </hp:checkBtn>
  </hp:run>
</hp:p>
<hp:p>
  <hp:run>
    <hp:ctrl>
      <hp:footer applyPageType="EVEN"><hp:subList><hp:p><hp:run><hp:t>꼬리</hp:t></hp:run></hp:p></hp:subList></hp:footer>
      <hp:footNote number="4">
        <hp:subList><hp:p><hp:run><hp:ctrl><hp:autoNum num="4" numType="FOOTNOTE"/></hp:ctrl></hp:run></hp:p></hp:subList>
      </hp:footNote>
      <hp:newNum num="9" numType="PICTURE"/>
      <hp:pageNum pos="OUTSIDE_BOTTOM" formatType="ROMAN_CAPITAL" sideChar="-"/>
      <hp:pageHiding hideFooter="1"/>
      <hp:bookmark name="여기"/>
      <hp:fieldBegin type="HYPERLINK">
        <hp:parameters><hp:stringParam name="Command">https\://example.org;1;0;0;</hp:stringParam></hp:parameters>
      </hp:fieldBegin>
      <hp:fieldEnd/>
    </hp:ctrl>
    <hp:dutmal posType="BOTTOM" szRatio="0" align="CENTER"><hp:mainText>본</hp:mainText><hp:subText>덧</hp:subText></hp:dutmal>
    <hp:compose circleType="SHAPE_RECTANGLE" charSz="-3" composeType="SPREAD" composeText="12"><hp:charPr prIDRef="7"/></hp:compose>
  </hp:run>
</hp:p>
