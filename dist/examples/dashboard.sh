#!/bin/sh
# SPDX-License-Identifier: MIT
# A live status screen for a 128x64 panel. Stop it with Ctrl-C.

loads=
while true; do
	load=$(cut -d ' ' -f 1 /proc/loadavg)
	loads=$(echo "$loads $load" | xargs -n 1 | tail -n 30 | xargs)
	memory=$(awk '/MemTotal/ { all = $2 } /MemAvailable/ { print int(100 - 100 * $2 / all) }' \
		/proc/meminfo)
	cat <<-END || break
		clear
		text --size 32 --box 80x32 $(date +%H:%M)
		text --font 6x10 --at 84,8 --box 44x20 --align right --wrap "$(date '+%e %b %Y')"
		text --font 5x8 --at 0,34 Memory
		bar 34,33 94x9 $memory
		text --font 5x8 --at 0,45 Load
		text --font 5x8 --at 0,55 $load
		graph 34,45 94x19 --min 0 $loads
		show
	END
	sleep 2
done | st7920-ctl draw -
