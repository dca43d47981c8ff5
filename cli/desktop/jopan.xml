<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hwp">
    <comment>Hangul document</comment>
    <comment xml:lang="ko">한글 문서</comment>
    <generic-icon name="x-office-document"/>
    <alias type="application/haansofthwp"/>
    <alias type="application/vnd.hancom.hwp"/>
    <glob pattern="*.hwp"/>
    <magic>
      <match type="string" offset="0" value="HWP Document File"/>
    </magic>
  </mime-type>
  <mime-type type="application/hwp+zip">
    <comment>Hangul document (HWPX)</comment>
    <comment xml:lang="ko">한글 표준 문서</comment>
    <generic-icon name="x-office-document"/>
    <sub-class-of type="application/zip"/>
    <alias type="application/haansofthwpx"/>
    <alias type="application/vnd.hancom.hwpx"/>
    <alias type="application/x-hwpx"/>
    <glob pattern="*.hwpx"/>
    <glob pattern="*.hwtx"/>
    <magic priority="70">
      <match type="string" offset="0" value="PK\003\004">
        <match type="string" offset="30" value="mimetypeapplication/hwp+zip"/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="application/x-hwpml">
    <comment>Hangul document (HWPML)</comment>
    <comment xml:lang="ko">한글 HWPML 문서</comment>
    <generic-icon name="x-office-document"/>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.hml"/>
    <glob pattern="*.hwpml"/>
  </mime-type>
</mime-info>
