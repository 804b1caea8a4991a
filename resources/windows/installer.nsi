; Installs Tessera for the present user, who needs no administrator. scripts/package-windows defines VERSION, FOLDER
; with the files, OUTPUT, ICON, and REMOVALS with a line for each file and folder that the uninstaller removes.
Target amd64-unicode
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true
Name "Tessera ${VERSION}"
OutFile "${OUTPUT}"

!define REGISTRATION "Software\Microsoft\Windows\CurrentVersion\Uninstall\Tessera"
InstallDir "$LOCALAPPDATA\Programs\Tessera"
InstallDirRegKey HKCU "${REGISTRATION}" InstallLocation

!include MUI2.nsh
!include WinVer.nsh
!define MUI_ICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\tessera-window.exe"
!insertmacro MUI_PAGE_LICENSE "${FOLDER}\LICENSE.txt"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Associate SUFFIX KIND
    WriteRegStr HKCU "Software\Classes\.${SUFFIX}" "" "Tessera.${KIND}"
    WriteRegStr HKCU "Software\Classes\Tessera.${KIND}" "" "Tessera ${KIND}"
    WriteRegStr HKCU "Software\Classes\Tessera.${KIND}\DefaultIcon" "" "$INSTDIR\tessera-window.exe,0"
    WriteRegStr HKCU "Software\Classes\Tessera.${KIND}\shell\open\command" "" '"$INSTDIR\tessera-window.exe" "%1"'
!macroend

; A suffix that another program has taken meanwhile stays with that program.
!macro Dissociate SUFFIX KIND
    ReadRegStr $0 HKCU "Software\Classes\.${SUFFIX}" ""
    ${If} $0 == "Tessera.${KIND}"
        DeleteRegKey HKCU "Software\Classes\.${SUFFIX}"
    ${EndIf}
    DeleteRegKey HKCU "Software\Classes\Tessera.${KIND}"
!macroend

; Version 1903 is the first that lets a program have UTF-8 as its code page.
Function .onInit
    ${IfNot} ${AtLeastBuild} 18362
        MessageBox MB_ICONSTOP "Tessera needs Windows 10 of May 2019 (version 1903) or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section
    SetOutPath "$INSTDIR"
    File /r "${FOLDER}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"

    ; Shortcuts start in this folder.
    SetOutPath "$DOCUMENTS"
    CreateShortcut "$SMPROGRAMS\Tessera.lnk" "$INSTDIR\tessera-window.exe"
    CreateShortcut "$SMPROGRAMS\Tessera command line.lnk" "$SYSDIR\cmd.exe" '/k set "PATH=$INSTDIR;%PATH%"' \
        "$INSTDIR\tessera.exe"
    !insertmacro Associate tessera project
    !insertmacro Associate lesson lesson

    WriteRegStr HKCU "${REGISTRATION}" DisplayName Tessera
    WriteRegStr HKCU "${REGISTRATION}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${REGISTRATION}" DisplayIcon "$INSTDIR\tessera-window.exe"
    WriteRegStr HKCU "${REGISTRATION}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${REGISTRATION}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegDWORD HKCU "${REGISTRATION}" NoModify 1
    WriteRegDWORD HKCU "${REGISTRATION}" NoRepair 1
SectionEnd

; It removes files by name, so that what a user has saved in the folder stays.
Section Uninstall
    !include "${REMOVALS}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Tessera.lnk"
    Delete "$SMPROGRAMS\Tessera command line.lnk"
    !insertmacro Dissociate tessera project
    !insertmacro Dissociate lesson lesson
    DeleteRegKey HKCU "${REGISTRATION}"
SectionEnd
