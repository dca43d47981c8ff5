<hh:borderFill threeD="0" shadow="0" centerLine="NONE" breakCellSeparateLine="0">
  <hh:slash type="NONE" Crooked="0" isCounter="0"/>
  <hh:backSlash type="NONE" Crooked="0" isCounter="0"/>
  <hh:leftBorder type="NONE" width="0.1 mm" color="#000000"/>
  <hh:rightBorder type="NONE" width="0.1 mm" color="#000000"/>
  <hh:topBorder type="NONE" width="0.1 mm" color="#000000"/>
  <hh:bottomBorder type="NONE" width="0.1 mm" color="#000000"/>
  <hh:diagonal type="SOLID" width="0.1 mm" color="#000000"/>
</hh:borderFill>
