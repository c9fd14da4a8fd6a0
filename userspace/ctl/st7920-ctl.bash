# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Made from the tool's options by "make tool-manual". Do not edit.

_st7920_ctl() {
    # The words that may follow a command or an option. FILE stands for file names.
    local -A follows=(
        ['st7920-ctl']='text image clear console doctor status screenshot watch glyph pattern raw icon planes cursor home entry shift scroll reverse power backlight convert encoding timing tune sync refresh reset repair read selftest replay generate -d --device --panel --rom --revision --rotation --bus --help --version'
        ['st7920-ctl -d']=''
        ['st7920-ctl --device']=''
        ['st7920-ctl --panel']='128x64 128x32 144x32 160x32 192x32 256x32'
        ['st7920-ctl --rom']='gb big5 raw'
        ['st7920-ctl --revision']='v4 c2'
        ['st7920-ctl --rotation']='0 90 180 270'
        ['st7920-ctl --bus']='serial parallel-8 parallel-4'
        ['st7920-ctl text']='--row --col --at --hidden --clear --align --wrap --invert --invert-row --marquee --speed --loops --follow --font --size --glyph --encoding --help'
        ['st7920-ctl text --row']=''
        ['st7920-ctl text --col']=''
        ['st7920-ctl text --at']=''
        ['st7920-ctl text --align']='left center right'
        ['st7920-ctl text --invert-row']=''
        ['st7920-ctl text --speed']=''
        ['st7920-ctl text --loops']=''
        ['st7920-ctl text --font']='FILE'
        ['st7920-ctl text --size']=''
        ['st7920-ctl text --glyph']=''
        ['st7920-ctl text --encoding']=''
        ['st7920-ctl image']='FILE --fit --fill --at --dither --invert --loops --raw --pix-fmt --fps --help'
        ['st7920-ctl image --at']=''
        ['st7920-ctl image --dither']='threshold ordered floyd-steinberg'
        ['st7920-ctl image --loops']=''
        ['st7920-ctl image --raw']=''
        ['st7920-ctl image --pix-fmt']='gray rgb24 monow monob'
        ['st7920-ctl image --fps']=''
        ['st7920-ctl clear']='text graphics glyphs icons --help'
        ['st7920-ctl console']='on off --help'
        ['st7920-ctl console on']='--font --vt --help'
        ['st7920-ctl console on --font']='4x6 5x8 6x8'
        ['st7920-ctl console on --vt']=''
        ['st7920-ctl console off']='--help'
        ['st7920-ctl doctor']='--root --help'
        ['st7920-ctl doctor --root']=''
        ['st7920-ctl status']='--json --help'
        ['st7920-ctl screenshot']='FILE --format --help'
        ['st7920-ctl screenshot --format']='pbm png'
        ['st7920-ctl watch']='--once --interval --help'
        ['st7920-ctl watch --interval']=''
        ['st7920-ctl glyph']='FILE --char --font --size --invert --encoding --help'
        ['st7920-ctl glyph --char']=''
        ['st7920-ctl glyph --font']='FILE'
        ['st7920-ctl glyph --size']=''
        ['st7920-ctl glyph --encoding']=''
        ['st7920-ctl pattern']='size fold timing checker solid --invert --help'
        ['st7920-ctl raw']='--row --col --help'
        ['st7920-ctl raw --row']=''
        ['st7920-ctl raw --col']=''
        ['st7920-ctl icon']='--help'
        ['st7920-ctl planes']='text graphics both canvas framebuffer none --help'
        ['st7920-ctl cursor']='off underline blink both --row --col --move --help'
        ['st7920-ctl cursor --row']=''
        ['st7920-ctl cursor --col']=''
        ['st7920-ctl cursor --move']='left right'
        ['st7920-ctl home']='--help'
        ['st7920-ctl entry']='left right --shift --help'
        ['st7920-ctl shift']='left right to --help'
        ['st7920-ctl scroll']='--help'
        ['st7920-ctl reverse']='none 0 1 2 3 --help'
        ['st7920-ctl power']='on blank standby sleep --help'
        ['st7920-ctl backlight']='on off --help'
        ['st7920-ctl convert']='auto threshold dither --invert --help'
        ['st7920-ctl convert --invert']='on off'
        ['st7920-ctl encoding']='auto utf-8 rom --help'
        ['st7920-ctl timing']='FILE --byte-gap --switch-gap --mode-gap --help'
        ['st7920-ctl timing --byte-gap']=''
        ['st7920-ctl timing --switch-gap']=''
        ['st7920-ctl timing --mode-gap']=''
        ['st7920-ctl tune']='--help'
        ['st7920-ctl sync']='--help'
        ['st7920-ctl refresh']='--help'
        ['st7920-ctl reset']='--help'
        ['st7920-ctl repair']='--help'
        ['st7920-ctl read']='counter ddram cgram gdram icons --line --help'
        ['st7920-ctl read --line']=''
        ['st7920-ctl selftest']='--help'
        ['st7920-ctl replay']='FILE --format --screenshot --quiet --help'
        ['st7920-ctl replay --format']='auto binary hex csv'
        ['st7920-ctl replay --screenshot']='FILE'
        ['st7920-ctl generate']='man bash-completion --help'
    )
    local current=${COMP_WORDS[COMP_CWORD]} command=st7920-ctl option='' word
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -n $option ]]; then
            [[ $word == = ]] || option=''
        elif [[ -n ${follows["$command $word"]+known} ]]; then
            if [[ $word == -* ]]; then
                option="$command $word"
            else
                command="$command $word"
            fi
        elif [[ $word == -* && -n ${follows["st7920-ctl $word"]+known} ]]; then
            option="st7920-ctl $word"
        fi
    done

    [[ $current == = ]] && current=''
    local words=${follows[${option:-$command}]}
    if [[ $words == *FILE* && $current != -* ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$current")
    else
        mapfile -t COMPREPLY < <(compgen -W "${words//FILE/}" -- "$current")
    fi
}

complete -F _st7920_ctl st7920-ctl
