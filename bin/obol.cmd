@echo off
rem Runs Obol on Windows. In a checkout it builds first if there is no build; after a source
rem change, run: mvn -Dquick -DskipTests package
rem Paths may hold spaces, brackets, ampersands and exclamation marks, so each stands in quotes
rem and outside any bracketed block.
setlocal EnableExtensions DisableDelayedExpansion
for %%I in ("%~dp0..") do set "root=%%~fI"

set "java="
if defined JAVA_HOME set "JAVA_HOME=%JAVA_HOME:"=%"
if defined JAVA_HOME if exist "%JAVA_HOME%\bin\java.exe" set "java=%JAVA_HOME%\bin\java.exe"
rem A bare name would be looked for in the current folder first.
if not defined java for %%I in (java.exe) do set "java=%%~$PATH:I"
if not defined java goto needs_java

rem A shim has no release file, and is taken on trust.
set "major=17"
for %%I in ("%java%") do set "release=%%~dpI..\release"
if exist "%release%" for /f "usebackq tokens=1,2 delims==." %%A in ("%release%") do if "%%A"=="JAVA_VERSION" set major=%%B
set "major=%major:"=%"
if %major% LSS 17 goto needs_java

set "jar=%root%\obol.jar"
if not exist "%jar%" set "jar=%root%\mcp-server\target\obol.jar"
if exist "%jar%" goto run
if defined OBOL_NO_BUILD goto run
echo obol: building; the first build downloads libraries and takes a few minutes 1>&2
call mvn -B -q -Dquick -Dmaven.test.skip -f "%root%\pom.xml" -pl mcp-server -am package <nul 1>&2
if errorlevel 1 goto not_built

:run
set "flags=-XX:+UseSerialGC -XX:-UsePerfData -XX:+DisplayVMOutputToStderr -Xlog:disable -Xms64m -Xmn24m"

rem The optimising compiler takes minutes to earn back its cost, so only servers for many callers keep it.
set "compiler=-XX:TieredStopAtLevel=1"
if "%~1"=="worker" set "compiler="
if "%~1"=="--http" set "compiler="
if "%~1"=="serve" if "%~2"=="--http" set "compiler="

rem Java 19 and later keep a class archive up to date themselves. Naming a missing one would
rem make older ones drop even their default archive.
set "archive="
if %major% LSS 19 goto start
set "cache=%LOCALAPPDATA%\obol"
if not defined LOCALAPPDATA set "cache=%USERPROFILE%\AppData\Local\obol"
if defined OBOL_CACHE_DIR set "cache=%OBOL_CACHE_DIR%"
if not exist "%cache%\classes" mkdir "%cache%\classes" 2>nul
set archive=-XX:+AutoCreateSharedArchive "-XX:SharedArchiveFile=%cache%\classes\obol-%major%.jsa"

:start
"%java%" %flags% %compiler% %archive% %OBOL_JAVA_OPTS% "-Dobol.root=%root%" -jar "%jar%" %*
exit /b %errorlevel%

:needs_java
echo obol: Obol needs Java 17 or later. Install it, or set JAVA_HOME to its folder. 1>&2
exit /b 1

:not_built
echo obol: the build failed; see above. It needs JDK 17 or later, and Maven 3.8 or later. 1>&2
exit /b 1
