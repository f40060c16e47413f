@echo off
rem Runs Signmill on the Java in JAVA_HOME, or else on the PATH.
setlocal DisableDelayedExpansion

set "SIGNMILL_JAVA=java"
if defined JAVA_HOME set "SIGNMILL_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%SIGNMILL_JAVA%" goto run
if not defined JAVA_HOME where /q java && goto run
echo signmill: cannot find java; install Java 17 or later, or correct JAVA_HOME 1>&2
exit /b 1

:run
rem The export lets the command enable the Vector API without the warning that --add-modules prints.
"%SIGNMILL_JAVA%" --add-exports=java.base/jdk.internal.module=ALL-UNNAMED --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -jar "%~dp0..\lib\signmill.jar" %*
exit /b %ERRORLEVEL%
