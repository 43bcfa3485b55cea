; For Inno Setup 6. build.py copies this to dist\ with the version; compile it there with: iscc installer.iss

[Setup]
AppId=dispatch-gui
AppName=Economic Dispatch
AppVersion={#Version}
DefaultDirName={autopf}\Economic Dispatch
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
UninstallDisplayIcon={app}\dispatch-gui.exe
OutputDir=.
OutputBaseFilename=dispatch-{#Version}-setup
SolidCompression=yes

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dispatch\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Economic Dispatch"; Filename: "{app}\dispatch-gui.exe"

[Run]
Filename: "{app}\dispatch-gui.exe"; Description: "Start Economic Dispatch"; Flags: postinstall nowait skipifsilent
