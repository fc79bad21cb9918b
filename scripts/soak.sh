#!/usr/bin/env bash
# Soaks a mounted image: fio writes and verifies while correctable faults are
# injected, and `womfs check` has the last word. Fails if anything is lost, or if
# the server's memory grows.
#
# usage: scripts/soak.sh [DURATION]     such as 20s, 10m (the default) or 2h
#
# Needs fio and FUSE. Builds womfs from this checkout, unless $WOMFS names one.
set -euo pipefail

if (($# > 1)) || ! [[ ${1:-10m} =~ ^([1-9][0-9]{0,5})([smh]?)$ ]]; then
	echo "usage: $0 [DURATION]     such as 20s, 10m (the default) or 2h" >&2
	exit 2
fi
declare -A unit=([s]=1 [m]=60 [h]=3600)
seconds=$((BASH_REMATCH[1] * ${unit[${BASH_REMATCH[2]:-s}]}))
command -v fio >/dev/null || { echo "$0: fio is not installed" >&2; exit 2; }

work=$(mktemp -d)
server='' writer=''
cleanup() {
	for pid in $writer $server; do
		kill "$pid" 2>/dev/null || true
		wait "$pid" 2>/dev/null || true
	done
	fusermount3 -uz "$work/flash" 2>/dev/null || true
	rm -rf --one-file-system "$work"
}
trap cleanup EXIT
fail() { echo "soak failed: $*" >&2; exit 1; }

womfs=${WOMFS:-$work/womfs}
[[ -n ${WOMFS:-} ]] || go build -C "$(dirname "$0")/.." -o "$womfs" ./cmd/womfs

# The outer code corrects what leaks; verification mends write errors as they happen.
"$womfs" mount --image "$work/soak.img" --size 16MiB --codec bch8+rivest-shamir:b \
	--endurance 1000000 \
	--leak 1e-6 --write-error 1e-5 --output "$work/result.json" "$work/flash" &
server=$!
until [[ -e $work/flash/disk ]]; do
	kill -0 "$server" 2>/dev/null || fail "the drive did not mount"
	sleep 0.1
done

fio --name=soak --filename="$work/flash/disk" --rw=randwrite \
	--bssplit=512/20:4k/40:20k/20:128k/15:1m/5 --numjobs=4 --size=4m --offset_increment=4m \
	--time_based --runtime="$seconds" --verify=crc32c --verify_backlog=32 --verify_fatal=1 \
	--verify_state_save=0 --group_reporting --output="$work/fio.log" &
writer=$!

counter() { sed -n "s/^ *\"$1\": \([0-9]*\),\{0,1\}$/\1/p" "$2"; }
kib() { awk -v key="$1:" '$1 == key { print $2 }' "/proc/$server/status"; }

# The image's own pages are file cache, which is bounded by its size. The rest must stay flat.
row='%8s %12s %10s %10s %10s %10s\n'
# shellcheck disable=SC2059
printf "$row" seconds 'written MiB' erases corrected 'heap MiB' 'image MiB'
interval=$(((seconds + 19) / 20)) next=0 early=0 late=0 SECONDS=0
while kill -0 "$writer" 2>/dev/null; do
	echo 'wait 1d' >"$work/flash/control"
	sleep 1
	heap=$(kib RssAnon)
	if ((SECONDS * 2 <= seconds || early == 0)); then
		early=$((heap > early ? heap : early))
	else
		late=$((heap > late ? heap : late))
	fi
	((SECONDS >= next)) || continue
	next=$((SECONDS + interval))
	cat "$work/flash/stats.json" >"$work/now.json"
	# shellcheck disable=SC2059
	printf "$row" "$SECONDS" "$(($(counter write_bytes "$work/now.json") >> 20))" \
		"$(counter erases "$work/now.json")" "$(counter corrected "$work/now.json")" \
		"$((heap >> 10))" "$((($(kib RssFile) + $(kib RssShmem)) >> 10))"
done
wait "$writer" || { cat "$work/fio.log" >&2; fail "fio found an error"; }
writer=''

echo
kill "$server"
wait "$server" || fail "the mount ended badly"
server=''
echo
"$womfs" check "$work/soak.img" || fail "the image has lost pages"

for name in unreadable_reads failed_writes; do
	[[ $(counter "$name" "$work/result.json") == 0 ]] || fail "$name is not 0"
done
(($(counter read_bytes "$work/result.json") > 0)) || fail "fio verified nothing"
(($(counter corrected "$work/result.json") > 0)) || fail "no fault needed correcting; run it for longer"
echo
echo "Peak heap: $((early >> 10)) MiB in the first half, $((late >> 10)) MiB in the second."
# Request buffers of 1 MiB come and go with the garbage collector.
((late <= early + 16 * 1024)) || fail "memory grew"
echo "soak passed: nothing was lost, and memory stayed flat"
