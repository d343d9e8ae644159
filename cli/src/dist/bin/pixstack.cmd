@echo off
rem Runs the pixstack command on Windows. JAVA_HOME chooses the JDK, and JAVA_OPTS adds options for it.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" -XX:-UsePerfData -XX:+DisplayVMOutputToStderr %JAVA_OPTS% -jar "%~dp0..\pixstack.jar" %*
exit /b %ERRORLEVEL%
