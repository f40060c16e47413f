@echo off
echo signmill: this archive is for Linux x86_64 with glibc, and this is Windows; use the archive without linux-x86_64 in its name 1>&2
exit /b 1
