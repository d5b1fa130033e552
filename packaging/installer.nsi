; Installs CallRoster for one user, with no administrator's rights. bundle.py compiles it, and
; defines VERSION, FOLDER (what to install) and INSTALLER (the file to make).
; /S installs or removes silently, and /D=C:\Somewhere chooses another folder.

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\CallRoster"
!define SHORTCUT "$SMPROGRAMS\CallRoster.lnk"

Name "CallRoster"
OutFile "${INSTALLER}"
BrandingText "CallRoster ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\CallRoster"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "CallRoster"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "CallRoster installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See the licences folder"

!define MUI_ICON "..\resources\icon.ico"
!define MUI_UNICON "..\resources\icon.ico"
!define MUI_WELCOMEPAGE_TEXT "CallRoster will be installed for you alone, so no administrator \
    is needed.$\r$\n$\r$\nAn earlier version is replaced. Your plans and settings are kept."
!define MUI_FINISHPAGE_RUN "$INSTDIR\CallRoster.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Windows will not open a running program for writing.
!macro WaitUntilClosed program
  ${DoWhile} ${FileExists} "$INSTDIR\${program}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
        "CallRoster is running. Save your plan, close it, and press Retry." /SD IDCANCEL IDRETRY`
      Abort "CallRoster is still running, so nothing was changed."
    ${EndIf}
  ${Loop}
!macroend

; Only what was installed: someone may have saved a plan beside the program.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "CallRoster.exe"
  !insertmacro WaitUntilClosed "callroster-cli.exe"
  ${If} ${FileExists} "$INSTDIR\_internal\resources\third-party.md"
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
  ${EndIf}
  Delete "$INSTDIR\CallRoster.exe"
  Delete "$INSTDIR\callroster-cli.exe"
!macroend

Section "Install"
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut /NoWorkingDir "${SHORTCUT}" "$INSTDIR\CallRoster.exe"

  WriteRegStr HKCU "${ENTRY}" "DisplayName" "CallRoster"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "$INSTDIR\CallRoster.exe"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1
  ${GetSize} "$INSTDIR" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${ENTRY}" "EstimatedSize" $0
SectionEnd

Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "${ENTRY}"
SectionEnd
