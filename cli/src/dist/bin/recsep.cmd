@echo off
rem Starts recsep on the Java in JAVA_HOME, or else on the PATH. RECSEP_OPTS adds options for Java.
setlocal DisableDelayedExpansion
set "RECSEP_JAVA=java"
if defined JAVA_HOME set "RECSEP_JAVA=%JAVA_HOME%\bin\java"
set "RECSEP_CLASSES=%~dp0..\lib\*"
set "RECSEP_HEAP=-Xms32m -Xmn16m"
if "%~1"=="run" set "RECSEP_CLASSES=%~dp0..\lib\*;%~dp0..\lib\kafka\*"
if "%~1"=="preview" set "RECSEP_CLASSES=%~dp0..\lib\*;%~dp0..\lib\kafka\*"
if "%~1"=="run" set "RECSEP_HEAP=-Xms256m -Xmn128m"
rem Java does not start with a heap that begins above its limit, which the user's options may set.
if defined RECSEP_OPTS set "RECSEP_HEAP="
if "%~1"=="run" set "RECSEP_HEAP=%RECSEP_HEAP% -XX:SoftRefLRUPolicyMSPerMB=1000000 --enable-native-access=ALL-UNNAMED"
"%RECSEP_JAVA%" -Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData -XX:+UseSerialGC %RECSEP_HEAP% %RECSEP_OPTS% -cp "%RECSEP_CLASSES%" io.recsep.cli.Main %*
exit /b %ERRORLEVEL%
