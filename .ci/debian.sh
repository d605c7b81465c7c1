# Debian's packages, for the scripts that source this. Compilers are unpacked into a folder of their
# own and never installed, so `cargo` and `rustc` on the PATH stay what they were.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
toolchains=${REGEX_AOT_TOOLCHAINS:-$checkout/target/toolchains}

update_package_lists() {
    [[ -n ${lists_are_updated:-} ]] || apt-get update -qq >&2
    lists_are_updated=yes
}

# install_missing PACKAGE...
install_missing() {
    local package missing=()
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    update_package_lists
    DEBIAN_FRONTEND=noninteractive apt-get install -qqy --no-install-recommends "${missing[@]}" >/dev/null
}

# unpack FOLDER PACKAGE[=VERSION]...
unpack() {
    local folder=$1 archive
    shift
    mkdir -p "$folder"
    (cd "$folder" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@" >&2)
    for archive in "$folder"/*.deb; do
        dpkg -x "$archive" "$folder"
        rm "$archive"
    done
}

# dependency PACKAGE[=VERSION] PREFIX: the name of its dependency that starts so.
dependency() {
    # This reads to the end, since a closed pipe would kill apt-cache and so fail the script.
    apt-cache depends "$1" | grep -o "Depends: $2[^ ]*" | sed -n '1s/.* //p'
}

# unpack_rust FOLDER VERSION PACKAGE...: the newest rustc-web whose version starts with VERSION, and
# more packages of that release. FOLDER/rustc then runs it, and likewise cargo and rust-analyzer, if unpacked.
unpack_rust() {
    local folder=$1 wanted=$2 version runtime program
    shift 2
    [[ -x $folder/rustc && $(cat "$folder/packages" 2>/dev/null) == "$*" ]] && return
    update_package_lists
    version=$(apt-cache madison rustc-web | awk -v wanted="$wanted" 'index($3, wanted) == 1 { print $3 }' |
        sort -V | tail -1)
    if [[ -z $version ]]; then
        echo "Debian has no rustc-web $wanted: these checks need Debian 12" >&2
        return 1
    fi
    runtime=$(dependency "libstd-rust-web-dev=$version" libstd-rust-web-)=$version
    install_missing libedit2 libffi8 libxml2 libz3-4
    unpack "$folder" {rustc-web,libstd-rust-web-dev}="$version" "${@/%/=$version}" \
        "$runtime" "$(dependency "$runtime" libllvm)"
    for program in cargo rustc rust-analyzer; do
        [[ -e $folder/usr/bin/$program ]] || continue
        cat >"$folder/$program" <<WRAPPER
#!/bin/sh
usr=\${0%/*}/usr
export LD_LIBRARY_PATH=\$usr/lib/$(cc -dumpmachine):\$usr/lib\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}
exec "\$usr/bin/$program" "\$@"
WRAPPER
        chmod +x "$folder/$program"
    done
    echo "$*" >"$folder/packages"
}
