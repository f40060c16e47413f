# shellcheck shell=sh disable=SC2154
# Part of bin/signmill: the collector and the heap. Keep bin/signmill.cmd in step.

# A file of options might.
user_picks_collector() {
    case " $users_options" in
        *-XX:+Use*GC* | *' @'* | *VMOptionsFile* | *-XX:Flags*) return 0 ;;
    esac
    return 1
}

user_sizes_heap() {
    case $users_options in
        *-Xm[nsx]* | *HeapSize* | *NewSize* | *NewRatio* | *-XX:*RAM*) return 0 ;;
    esac
    return 1
}

# Lowers $cores and $mebibytes to the limits of the control group in the folder $1, of version 2 or 1.
apply_limits() {
    for file in "$1/memory.max" "$1/memory/memory.limit_in_bytes"; do
        if [ -r "$file" ] && read -r bytes <"$file" && [ "$bytes" != max ] && [ ${#bytes} -lt 16 ]; then
            mebibytes=$((bytes / 1048576 < mebibytes ? bytes / 1048576 : mebibytes))
        fi
    done
    if [ -r "$1/cpu.max" ] && read -r quota period <"$1/cpu.max" && [ "$quota" != max ]; then
        cores=$((quota / period < cores ? (quota + period - 1) / period : cores))
    fi
}

# Sets $cores and $mebibytes from the /proc and /sys below the folder $1.
measure_machine() {
    cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
    mebibytes=8192
    if [ -r "$1/proc/meminfo" ] && read -r _ kibibytes _ <"$1/proc/meminfo"; then
        mebibytes=$((kibibytes / 1024))
    fi
    group=
    if [ -r "$1/proc/self/cgroup" ]; then
        while read -r line; do
            case $line in 0::/?*) group=${line#0::} ;; esac
        done <"$1/proc/self/cgroup"
    fi
    while apply_limits "$1/sys/fs/cgroup$group" && [ -n "$group" ]; do
        group=${group%/*}
    done
}

# Requests die young, so a small, fixed young generation keeps the process small. The heap's limit stays the JVM's own,
# a quarter of the memory, for the commands that need more; the young generation takes at most a quarter of that.
heap_flags() {
    young=$((cores < 2 ? 32 : cores > 32 ? 512 : 16 * cores))
    # Under an audit log, requests wait for the disk and outlive a collection: give them room to survive in.
    if [ -n "${audited:-}" ]; then
        young=$((young + 128))
        flags="$flags -XX:SurvivorRatio=5"
    fi
    young=$((young < mebibytes / 16 ? young : mebibytes / 16))
    # The old generation starts with room for Argon2's 64 MiB.
    flags="$flags -Xmn${young}m -Xms$((young + 80))m"
}

choose_memory() {
    measure_machine ''
    # glibc would keep freed memory in eight arenas for each core.
    export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-$cores}"
    if user_picks_collector; then return; fi
    if [ "$cores" -le 2 ]; then flags="$flags -XX:+UseSerialGC"; else flags="$flags -XX:+UseParallelGC"; fi
    user_sizes_heap || heap_flags

    # Huge pages save most of the faults of a fresh heap. Where the kernel has none, the flag would warn.
    huge=/sys/kernel/mm/transparent_hugepage/enabled
    if [ -r $huge ] && read -r modes <$huge; then
        case "$modes $users_options" in
            *HugePages* | *LargePages*) ;;
            *'[madvise]'*) flags="$flags -XX:+UseTransparentHugePages" ;;
        esac
    fi
}
