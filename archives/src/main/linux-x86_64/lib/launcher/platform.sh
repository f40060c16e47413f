# shellcheck shell=sh
# Part of bin/signmill, only in the archive whose native code is for one platform.

has_glibc() {
    if command -v getconf >/dev/null; then
        getconf GNU_LIBC_VERSION >/dev/null 2>&1
    else
        [ -e /lib64/ld-linux-x86-64.so.2 ] && [ ! -e /lib/ld-musl-x86_64.so.1 ]
    fi
}

wrong_platform() {
    echo "signmill: this archive is for Linux x86_64 with glibc, and this is $1; use the archive without linux-x86_64 in its name" >&2
    exit 1
}

platform=$(uname -sm)
[ "$platform" = 'Linux x86_64' ] || wrong_platform "$platform"
has_glibc || wrong_platform 'Linux with another C library, such as musl'
