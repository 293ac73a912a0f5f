# Shared by ./run and .ci/run, which set $root first.
# shellcheck shell=bash
: "${root:?}"

core_packages=(gcc libc6-dev meson ninja-build pkgconf gettext libglib2.0-dev libyaml-dev libpng-dev
  libdeflate-dev libisal-dev zlib1g-dev libjpeg-dev libtiff-dev liblcms2-dev libopenexr-dev)
module_packages=(libpango1.0-dev libgdal-dev fonts-dejavu-core)
editor_packages=(libgtk-4-dev libadwaita-1-dev libepoxy-dev adwaita-icon-theme librsvg2-common
  shared-mime-info)
test_packages=(locales python3-pytest python3-numpy python3-pil python3-png python3-tifffile
  python3-gdal python3-openimageio openexr xvfb xdotool xclip openbox fonts-cantarell libgl1-mesa-dri
  desktop-file-utils appstream ffmpeg slurmctld slurmd slurm-client iproute2 bash-completion groff-base)

# Installs those of these Debian packages that are missing. Elsewhere, meson says what it lacks.
need() {
  command -v dpkg-query >/dev/null || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 || echo "Trying with the package lists as they are" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Each of these takes further packages, so that apt runs only once.
need_build_tools() {
  need "${core_packages[@]}" "${module_packages[@]}" "$@"
}

need_editor() {
  need_build_tools "${editor_packages[@]}" "$@"
}

need_test_tools() {
  "$root/tools/mask-slurm.sh"
  need_editor "${test_packages[@]}" "$@"
}

# Runs a tool whose malloc takes huge pages and keeps them. In a virtual machine, page faults are
# otherwise a quarter of the time of a compiler.
with_huge_pages() {
  local m=glibc.malloc
  GLIBC_TUNABLES=$m.hugetlb=1:$m.top_pad=0x1000000:$m.mmap_threshold=0x2000000:$m.trim_threshold=0x10000000 "$@"
}

# build FOLDER [TARGET...] is quiet unless it fails, and safe to run twice at once.
# $options are given to meson, afresh whenever they or the installed test tools change.
build() (
  local into=$1 wanted="${options[*]:-} ${configure_for:-}"
  shift
  mkdir -p "$into"
  exec 9>"$into/lock" && flock 9
  if [[ ! -f $into/build.ninja ]]; then
    echo "Building Orple in $into" >&2
    quietly meson setup "${options[@]}" "$into" "$root"
  elif [[ $wanted != " " && $wanted != "$(cat "$into/configured" 2>/dev/null)" ]]; then
    quietly meson setup --reconfigure "${options[@]}" "$into" "$root"
  fi
  [[ $wanted == " " ]] || echo "$wanted" >"$into/configured"
  quietly with_huge_pages ninja -C "$into" "$@"
)

build_tests() {
  configure_for=tests build "$1" all meson-test-prereq
}

quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || { echo "$output" >&2 && return 1; }
}

# Adds up the cases in the logs of these build folders.
count_tests() {
  python3 "$root/tools/count_tests.py" "$@"
}
