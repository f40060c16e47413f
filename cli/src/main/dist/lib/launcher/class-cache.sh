# shellcheck shell=sh disable=SC2154,SC2034
# Part of bin/signmill: the class cache, an archive for the JVM's class-data sharing. It is code that runs beside the
# keys, so it is used only where nobody but this user and root could have written it.

user_allows_class_cache() {
    case " $users_options" in
        *-Xshare* | *-XX:*Archive* | *-XX:*AOT* | *' @'* | *VMOptionsFile* | *-XX:Flags*) return 1 ;;
    esac
}

# Whether the path $1, which has no links, and every folder above it are safe from other users. Above it, a sticky
# folder such as /tmp is: they can add to that, but replace nothing.
is_trusted() {
    [ ! -k "$1" ] || return 1
    above=$1
    while [ -n "${above%/*}" ]; do
        above=${above%/*}
        set -- "$@" "$above"
    done
    unsafe=$(find "$@" / -prune \( -type l -o ! -user "$(id -u)" ! -user 0 \
        -o \( -perm -020 -o -perm -002 \) ! \( -type d -perm -1000 \) \) -print 2>/dev/null) && [ -z "$unsafe" ]
}

# Sets $cache, the folder, and $nearest, as much of it as exists.
locate_cache() {
    case ${SIGNMILL_CLASS_CACHE:-}:${XDG_CACHE_HOME:-} in
        :/*) cache=$XDG_CACHE_HOME/signmill-classes ;;
        :*) if [ -d "${HOME:-}" ]; then cache=$HOME/.cache/signmill-classes; else cache=; fi ;;
        *) cache=$SIGNMILL_CLASS_CACHE ;;
    esac
    why="it is off, or there is no home folder; set SIGNMILL_CLASS_CACHE to a folder's absolute path"
    case $cache in /*) ;; *) return 1 ;; esac
    nearest=$cache
    while [ ! -d "$nearest/" ]; do nearest=${nearest%/*}; done
    missing=${cache#"$nearest"}
    why="$cache cannot be reached, or its path has a colon, which Java takes for a separator"
    nearest=$(cd -P "$nearest/" 2>/dev/null && pwd -P) || return 1
    cache=${nearest%/}$missing
    case $cache in *:*) return 1 ;; esac
}

# Sets $archive, named for this JDK and these jars. The JVM compares only sizes and times, and reproducible builds share
# their times, so the bytes of Signmill's own jars count too. The others have their versions in their names.
name_archive() {
    why="it needs Linux, and a JAVA_HOME or a java on the PATH that leads to a HotSpot runtime's own folder"
    jdk=$(readlink -f "$(command -v "$java")" 2>/dev/null) || return 1
    jdk=${jdk%/bin/java}
    [ -r "$jdk/release" ] && [ -f "$jdk/lib/server/libjvm.so" ] || return 1
    sum=$({
        stat -L -c '%n %s %Y' "$lib"/*.jar "$lib/quick/signmill.jar" "$jdk/lib/modules" "$jdk/lib/server/libjvm.so"
        cksum "$lib"/signmill*.jar "$jdk/release"
    } 2>/dev/null | cksum) || return 1
    archive=$cache/signmill-${sum%% *}.jsa

    # The JVM checks the archive's checksum, and does without one that it cannot use. It must not say so among the results.
    class_cache_flags="-XX:+VerifySharedSpaces -Xlog:cds*=off,class+path*=off"
    while read -r line; do
        case $line in
            JAVA_VERSION=\"2[5-9]* | JAVA_VERSION=\"[3-9][0-9]*) class_cache_flags="$class_cache_flags,aot*=off" ;;
        esac
    done <"$jdk/release"
}

# Whether $archive is safe to use if it is there, and else to make. If not, $why says why.
find_class_cache() {
    locate_cache && name_archive || return 1
    why="another user could write to $cache or a folder above it; set SIGNMILL_CLASS_CACHE to a safer one"
    if [ -e "$archive" ]; then [ ! -k "$cache" ] && is_trusted "$archive"; else is_trusted "$nearest"; fi
}

can_make_class_cache() {
    why="$nearest cannot be written to; set SIGNMILL_CLASS_CACHE to another folder"
    [ -w "$nearest" ] || return 1
    why="it needs the flock command"
    command -v flock >/dev/null || return 1
    why="it failed within the last day; $archive.log says why, and deleting that allows another try"
    [ ! -f "$archive.log" ] || [ -n "$(find "$archive.log" -mtime +0)" ]
}

no_class_cache() {
    echo "signmill: cannot cache classes: $why" >&2
    exit 1
}

# One JVM plays the usual commands on a throwaway store, and lists the classes that it loads. Another, which runs none of
# Signmill's code and so can archive no secret, reads those classes from the jars. Neither sees the caller's environment.
dump_classes() {
    set -- env -i LC_ALL=C.UTF-8 "$jdk/bin/java" -XX:+UseSerialGC -XX:-UsePerfData -Xmx256m
    # Where the store cannot be opened, as on a noexec disk, the rest of the list still helps.
    "$@" -XX:DumpLoadedClassList=loaded -Djava.io.tmpdir="$PWD" -Djna.tmpdir="$PWD" -Dsignmill.rehearsal=true \
        -jar "$lib/quick/signmill.jar" || true
    # picocli's classes are of Java 5, and the JVM leaves those out if it has to link them for a lambda.
    grep -v '^@.*picocli' loaded >classes &&
        "$@" -Xshare:dump -XX:SharedClassListFile=classes -XX:SharedArchiveFile=new -cp "$lib/quick/signmill.jar" &&
        chmod 644 new && sync new
}

make_class_cache() {
    find_class_cache || no_class_cache
    [ ! -f "$archive" ] || return 0
    can_make_class_cache || no_class_cache
    umask 077
    mkdir -p "$cache"
    find_class_cache || no_class_cache
    exec 9>"$cache/signmill-lock"
    flock 9
    [ ! -f "$archive" ] || return 0
    can_make_class_cache || no_class_cache

    work=$cache/signmill-work
    rm -rf "$work"
    mkdir "$work"
    wanted=$archive
    if ! (cd "$work" && dump_classes) </dev/null >"$work/log" 2>&1; then
        mv "$work/log" "$archive.log"
    elif name_archive && [ "$archive" = "$wanted" ]; then
        # No jar changed meanwhile.
        mv "$work/new" "$archive"
    fi
    rm -rf "$work"

    # The six newest stay, at about 30 MB each.
    # shellcheck disable=SC2010
    ls -t "$cache" | grep -E '^signmill-[0-9]+\.jsa(\.log)?$' | tail -n +7 | while read -r old; do rm -f "$cache/$old"; done
    why="$wanted was not made; if a jar changed meanwhile, try again, or else see $wanted.log"
    [ -f "$wanted" ] || no_class_cache
}
