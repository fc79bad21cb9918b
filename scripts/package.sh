#!/usr/bin/env bash
# Builds a .deb and a .tar.gz for amd64 and arm64 in dist/. Needs Go, git and dpkg-deb.
# Usage: [DEBFULLNAME=NAME DEBEMAIL=ADDRESS] scripts/package.sh [VERSION]
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

# Without a tag, the version names the commit and sorts before any release.
version=${1:-$(git describe --tags --match 'v[0-9]*' 2>/dev/null ||
  TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M --format='0.0.0+%cd.%h')}
version=${version#v}
if [[ ! $version =~ ^[0-9][0-9A-Za-z.+~-]*$ ]]; then
  echo "package.sh: '$version' is no version; use one such as 1.0.0" >&2
  exit 2
fi
# dpkg sorts only a tilde before the release, so v1.0.0-rc1 becomes 1.0.0~rc1. What git
# describe adds for later commits, as in v1.0.0-3-gabc1234, sorts after it with a plus.
deb_version=$(sed -E 's/-([0-9]+)-g([0-9a-f]+)$/+\1.g\2/; s/-/~/; s/-/./g' <<<"$version")
maintainer="${DEBFULLNAME:-The womfs project} <${DEBEMAIL:-womfs@users.noreply.github.com}>"
command -v dpkg-deb >/dev/null || { echo "package.sh: dpkg-deb is missing; install dpkg" >&2; exit 1; }

SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH CGO_ENABLED=0
flags=(-trimpath -ldflags "-s -w -X github.com/womfs/womfs/internal/sys.linkedVersion=v$version")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p dist

go run "${flags[@]}" ./cmd/womfs manuals "$work"
gzip -9n "$work"/man1/*.1
# Debian keeps the long common licences out of the copyright file, so it only names them.
scripts/licences.sh >"$work/third-party-licences"
{
  cat LICENSE
  printf '\nThe program also holds the following. Their terms are in third-party-licences.\n\n'
  sed -n 's/^==> \([^:]*\).*/  \1/p' "$work/third-party-licences" | uniq
} >"$work/copyright"

# lay_out ARCH PREFIX ZSH_FOLDER
lay_out() {
  local share=$2/share
  install -D "$work/womfs-$1" "$2/bin/womfs"
  mkdir -p "$share"/{man,doc/womfs,bash-completion/completions,"zsh/$3",fish/vendor_completions.d}
  cp -R "$work/man1" "$share/man/"
  cp "$work/completions/womfs.bash" "$share/bash-completion/completions/womfs"
  cp "$work/completions/_womfs" "$share/zsh/$3/"
  cp "$work/completions/womfs.fish" "$share/fish/vendor_completions.d/"
  cp -R README.md docs examples "$share/doc/womfs/"
  cp "$work/copyright" "$work/third-party-licences" "$share/doc/womfs/"
}

for arch in amd64 arm64; do
  name=womfs_${version}_linux_$arch
  GOOS=linux GOARCH=$arch go build "${flags[@]}" -o "$work/womfs-$arch" ./cmd/womfs
  lay_out $arch "$work/$name" site-functions
  tar -C "$work" --sort=name --owner=0 --group=0 --mtime="@$SOURCE_DATE_EPOCH" -c "$name" | gzip -n >"dist/$name.tar.gz"

  root=$work/deb-$arch
  lay_out $arch "$root/usr" vendor-completions
  mkdir -p "$root/DEBIAN" "$root/usr/share/lintian/overrides"
  gzip -9n >"$root/usr/share/doc/womfs/changelog.gz" <<CHANGELOG
womfs ($deb_version) unstable; urgency=medium

  * Build of womfs $version.

 -- $maintainer  $(date -uR -d "@$SOURCE_DATE_EPOCH")
CHANGELOG
  cat >"$root/usr/share/lintian/overrides/womfs" <<OVERRIDES
# Go without cgo links statically, which lets one package serve every distribution.
womfs: statically-linked-binary [usr/bin/womfs]
OVERRIDES
  (cd "$root" && find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum) >"$root/DEBIAN/md5sums"
  cat >"$root/DEBIAN/control" <<CONTROL
Package: womfs
Version: $deb_version
Architecture: $arch
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Recommends: fuse3, e2fsprogs
Suggests: xfsprogs, btrfs-progs
Section: science
Priority: optional
Description: flash drive simulator with rewriting codes, mounted through FUSE
 Real programs write to the drive. Every byte goes through a flash translation
 layer and a write-once-memory code into cells that leak, misprogram and wear
 out. womfs compares the erases that each code needs on the same chip.
CONTROL
  dpkg-deb --root-owner-group -Zgzip --build "$root" "dist/womfs_${deb_version}_$arch.deb" >/dev/null
  printf 'dist/%s\n' "$name.tar.gz" "womfs_${deb_version}_$arch.deb"
done
