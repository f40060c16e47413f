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
rem The same jars and memory settings as bin/signmill, which gives the reasons. There is no class cache here.
set "SIGNMILL_JAR=quick\signmill.jar"
set "SIGNMILL_COLLECTOR=-XX:+UseParallelGC"
set "SIGNMILL_HEAP="
if "%~1"=="run" set "SIGNMILL_JAR=signmill.jar"
if "%~1"=="key" if "%~2"=="import" set "SIGNMILL_JAR=signmill.jar"
if "%SIGNMILL_JAR%"=="signmill.jar" goto options

set /a "SIGNMILL_CORES=NUMBER_OF_PROCESSORS, SIGNMILL_YOUNG=16 * SIGNMILL_CORES"
if %SIGNMILL_CORES% leq 2 set "SIGNMILL_COLLECTOR=-XX:+UseSerialGC"
if %SIGNMILL_YOUNG% lss 32 set "SIGNMILL_YOUNG=32"
if %SIGNMILL_YOUNG% gtr 512 set "SIGNMILL_YOUNG=512"
set "SIGNMILL_SURVIVORS="
set SIGNMILL_ARGUMENTS= %* .
set SIGNMILL_ARGUMENTS | findstr /c:" --audit " /c:" --audit=" >nul && set "SIGNMILL_SURVIVORS=-XX:SurvivorRatio=5"
set "SIGNMILL_ARGUMENTS="
if defined SIGNMILL_SURVIVORS set /a "SIGNMILL_YOUNG+=128"
set /a "SIGNMILL_INITIAL=SIGNMILL_YOUNG + 80"
set "SIGNMILL_HEAP=%SIGNMILL_SURVIVORS% -Xmn%SIGNMILL_YOUNG%m -Xms%SIGNMILL_INITIAL%m"

:options
(set JAVA_OPTS & set JAVA_TOOL_OPTIONS & set JDK_JAVA_OPTIONS & set _JAVA_OPTIONS) 2>nul | findstr /r "XX:.Use.*GC @ VMOptionsFile XX:Flags" >nul && (set "SIGNMILL_COLLECTOR=" & set "SIGNMILL_HEAP=")
(set JAVA_OPTS & set JAVA_TOOL_OPTIONS & set JDK_JAVA_OPTIONS & set _JAVA_OPTIONS) 2>nul | findstr /r "Xm[nsx] HeapSize NewSize NewRatio RAM" >nul && set "SIGNMILL_HEAP="
"%SIGNMILL_JAVA%" %SIGNMILL_COLLECTOR% %SIGNMILL_HEAP% -XX:InlineSmallCode=1000 %JAVA_OPTS% -jar "%~dp0..\lib\%SIGNMILL_JAR%" %*
exit /b %ERRORLEVEL%
