<hh:beginNum page="3" footnote="1" endnote="1" pic="2" tbl="1" equation="1"/>
<hh:refList>
  <hh:fontfaces>
    <hh:fontface lang="HANGUL">
      <hh:font id="0" face="바탕" type="TTF"/>
      <hh:font id="1" face="한양중고딕" type="HFT">
        <hh:substFont face="돋움" type="TTF"/>
        <hh:typeInfo familyType="FCAT_GOTHIC" weight="6"/>
      </hh:font>
    </hh:fontface>
    <hh:fontface lang="LATIN"><hh:font id="0" face="Arial" type="TTF"/></hh:fontface>
  </hh:fontfaces>
  <hh:borderFills>
    <hh:borderFill id="1" threeD="0" shadow="1" centerLine="NONE">
      <hh:slash type="CENTER_BELOW" Crooked="0" isCounter="1"/>
      <hh:leftBorder type="DOT" width="0.4 mm" color="#FF0000"/>
      <hh:rightBorder type="NONE" width="0.1 mm" color="#000000"/>
      <hh:diagonal type="SOLID" width="0.1 mm" color="#000000"/>
      <hc:fillBrush><hc:winBrush faceColor="none" hatchColor="#FF0000FF" hatchStyle="CROSS_DIAGONAL"/></hc:fillBrush>
    </hh:borderFill>
  </hh:borderFills>
  <hh:charProperties>
    <hh:charPr id="0" height="1400" textColor="#000000" shadeColor="none" useKerning="0">
      <hh:underline type="NONE" shape="SOLID" color="#000000"/>
      <hh:strikeout shape="3D" color="#000000"/>
      <hh:outline type="NONE"/>
      <hh:shadow type="NONE" color="#C0C0C0" offsetX="10" offsetY="10"/>
    </hh:charPr>
    <hh:charPr id="7" height="1000" textColor="#0000FF" shadeColor="#FFFFFF" useKerning="1" symMark="TILDE"
               borderFillIDRef="1">
      <hh:fontRef hangul="1" latin="0"/>
      <hh:ratio hangul="90"/>
      <hh:spacing latin="-5"/>
      <hh:bold/>
      <hh:underline type="TOP" shape="DASH" color="#FF0000"/>
      <hh:strikeout shape="DOUBLE_SLIM" color="#000000"/>
      <hh:shadow type="DROP" color="#0000FF" offsetX="5" offsetY="-5"/>
      <hh:supscript/>
    </hh:charPr>
  </hh:charProperties>
  <hh:tabProperties>
    <hh:tabPr id="0" autoTabLeft="1"><hh:tabItem pos="8000" type="RIGHT" leader="DASH"/></hh:tabPr>
  </hh:tabProperties>
  <hh:numberings>
    <hh:numbering id="1" start="0">
      <hh:paraHead level="1" start="2" numFormat="HANGUL_SYLLABLE" charPrIDRef="4294967295">^1.</hh:paraHead>
    </hh:numbering>
  </hh:numberings>
  <hh:bullets>
    <hh:bullet id="1" char="※"><hh:paraHead align="RIGHT" charPrIDRef="7"/></hh:bullet>
  </hh:bullets>
  <hh:paraProperties>
    <hh:paraPr id="0" tabPrIDRef="0"><hh:heading type="BULLET" idRef="1" level="0"/></hh:paraPr>
    <hh:paraPr id="1" tabPrIDRef="0" condense="20">
      <hh:align horizontal="DISTRIBUTE_SPACE" vertical="CENTER"/>
      <hh:heading type="NUMBER" idRef="1" level="0"/>
      <hh:breakSetting breakLatinWord="BREAK_WORD" breakNonLatinWord="BREAK_WORD" keepWithNext="1"/>
      <hp:switch>
        <hp:case hp:required-namespace="http://www.hancom.co.kr/hwpml/2016/HwpUnitChar">
          <hh:margin><hc:intent value="-200" unit="CHAR"/><hc:left value="1000" unit="HWPUNIT"/></hh:margin>
          <hh:lineSpacing type="FIXED" value="1500" unit="HWPUNIT"/>
        </hp:case>
        <hp:default>
          <hh:margin><hc:intent value="-399" unit="HWPUNIT"/><hc:left value="2000" unit="HWPUNIT"/></hh:margin>
          <hh:lineSpacing type="FIXED" value="3000" unit="HWPUNIT"/>
        </hp:default>
      </hp:switch>
      <hh:border borderFillIDRef="1" offsetLeft="100" connect="1"/>
    </hh:paraPr>
  </hh:paraProperties>
  <hh:styles><hh:style id="0" name="바탕글" engName="Normal" paraPrIDRef="0" charPrIDRef="0"/></hh:styles>
</hh:refList>
<hh:compatibleDocument targetProgram="MS_WORD"/>
