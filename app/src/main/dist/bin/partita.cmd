@echo off
rem Runs Partita's jar. JAVA_HOME chooses the JDK, and PARTITA_JAVA_OPTS adds options such as -Xmx8g.
setlocal EnableExtensions DisableDelayedExpansion

if not defined PARTITA_JAR set "PARTITA_JAR=%~dp0..\lib\partita.jar"
if not exist "%PARTITA_JAR%" goto noJar

set "PARTITA_JAVA="
if defined JAVA_HOME set "PARTITA_JAVA=%JAVA_HOME%\bin\java.exe"
if not defined JAVA_HOME for %%J in (java.exe) do set "PARTITA_JAVA=%%~$PATH:J"
if not exist "%PARTITA_JAVA%" goto noJava

rem The JVM refuses two collectors, so ours gives way to the user's, and to a file of options that may name one.
set "PARTITA_GC=-XX:+UseSerialGC"
for %%V in (JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS PARTITA_JAVA_OPTS) do (
  set %%V 2>nul | findstr /r "XX:.Use[A-Za-z0-9]*GC XX:.AggressiveHeap XX:Flags= XX:VMOptionsFile= @" >nul && set "PARTITA_GC="
)

rem The JVM's own warnings would go to standard output, which must hold the result alone.
"%PARTITA_JAVA%" %PARTITA_GC% -XX:-UsePerfData -Xlog:disable %PARTITA_JAVA_OPTS% -jar "%PARTITA_JAR%" %*
exit /b %ERRORLEVEL%

:noJar
>&2 echo partita: "%PARTITA_JAR%" does not exist. Keep the launcher in its bin folder, or set PARTITA_JAR.
exit /b 2

:noJava
>&2 echo partita: Java 17 or later is needed, on the PATH or in JAVA_HOME.
exit /b 2
