#!/bin/bash
# SPDX-License-Identifier: MIT
# A live status screen for a 128x64 panel. Stop it with Ctrl-C.

load() {
	cut -d ' ' -f 1 /proc/loadavg
}

memory_in_use() {
	awk '/MemTotal/ { all = $2 } /MemAvailable/ { print 100 - 100 * $2 / all }' /proc/meminfo
}

loads=()
while true; do
	loads=("${loads[@]:${#loads[@]} / 30}" "$(load)") # the latest 30
	memory=$(memory_in_use)
	cat <<-END || break
		clear
		text --size 32 --box 80x32 $(date +%H:%M)
		text --font 6x12 --at 84,5 --box 44x24 --align right --wrap "$(date '+%e %b %Y')"
		text --font 6x9 --at 0,33 RAM
		bar 34,33 94x9 -- ${memory@Q}
		text --font 6x9 --at 0,45 Load
		text --font 6x9 --at 0,55 -- ${loads[-1]@Q}
		graph 34,45 94x19 --min 0 -- ${loads[*]@Q}
		show
	END
	sleep 2
done | st7920-ctl draw -
