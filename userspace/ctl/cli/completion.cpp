// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "cli/help.hpp"
#include "cli/output.hpp"

namespace st7920::ctl {
namespace {

constexpr const char* script_start = R"(# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Made from the tool's options by "st7920-ctl generate bash-completion".

_st7920_ctl() {
    # The words that may follow a command or an option. FILE stands for file names.
    local -A follows=(
)";

constexpr const char* script_end = R"(    )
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
)";

std::vector<std::string> values_of(const Option& option) {
    if ((option.name + option.value_name).find("FILE") != std::string::npos) {
        return {"FILE"};
    }
    return option.choices;
}

std::string table_entry(const std::string& key, const std::vector<std::string>& words) {
    return fmt::format("        ['{}']='{}'\n", key, join(words, " "));
}

std::string entries_for(const CommandPath& path) {
    std::vector<std::string> words;
    for (const Command& child : path.back()->commands()) {
        words.push_back(child.name());
    }
    std::string option_entries;
    for (const Option& option : path.back()->options()) {
        const std::vector<std::string> values = values_of(option);
        if (option.is_positional()) {
            words.insert(words.end(), values.begin(), values.end());
            continue;
        }
        std::vector<std::string> names = {option.name};
        if (option.letter != 0) {
            names.insert(names.begin(), std::string{'-', option.letter});
        }
        for (const std::string& name : names) {
            words.push_back(name);
            if (!option.is_flag()) {
                option_entries += table_entry(full_name(path) + " " + name, values);
            }
        }
    }
    words.emplace_back("--help");
    if (path.size() == 1) {
        words.emplace_back("--version");
    }
    return table_entry(full_name(path), words) + option_entries;
}

}  // namespace

std::string bash_completion(const Command& tool) {
    std::string script = script_start;
    for (const CommandPath& path : all_commands(tool)) {
        script += entries_for(path);
    }
    return script + script_end;
}

}  // namespace st7920::ctl
