#!/usr/bin/env bash
# Run before Slurm is installed for the tests, which start daemons of their own. Debian would start
# its services at once and at every boot, unless they are masked. One that is installed already is
# somebody's choice, and is left alone. `systemctl unmask NAME` undoes this.
set -euo pipefail

command -v dpkg-query >/dev/null || exit 0
units=/etc/systemd/system
as_root=()
((EUID == 0)) || as_root=(sudo)

for name in munge slurmctld slurmd; do
  status=$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null || true)
  [[ $status != installed && ! -e $units/$name.service ]] || continue
  echo "Masking $name.service, so that installing it starts nothing" >&2
  "${as_root[@]}" mkdir -p "$units"
  "${as_root[@]}" ln -s /dev/null "$units/$name.service"
done
