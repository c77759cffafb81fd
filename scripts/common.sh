# shellcheck shell=bash
# Shared by scripts/install and scripts/test: Debian's packages, then .venv.

# Install what a build needs and any named packages, if missing. Other systems bring their own.
install_debian_packages() {
    # A MiniZinc from elsewhere serves as well as Debian's.
    command -v minizinc >/dev/null || set -- minizinc "$@"
    command -v apt-get >/dev/null || return 0
    local package missing=() sudo=()
    for package in g++ python3 python3-dev python3-venv "$@"; do
        if ! dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed'; then
            missing+=("$package")
        fi
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get update -q
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -q -y --no-install-recommends "${missing[@]}"
}

# Put .venv first on the PATH, and pass the arguments to pip install.
install_into_venv() {
    [ -x .venv/bin/pip ] || python3 -m venv .venv
    export PATH="$PWD/.venv/bin:$PATH"
    pip install --quiet --disable-pip-version-check "$@"
}

# The tools that build a wheel without pip's isolation, which would compile everything each time.
install_build_tools() {
    python3 -c 'import nanobind, scikit_build_core' 2>/dev/null ||
        install_into_venv scikit-build-core nanobind cmake ninja
}
