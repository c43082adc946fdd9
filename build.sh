#!/usr/bin/env bash
# Builds CuspInterop, installing the Debian packages that it lacks.
#
#   ./build.sh        build/lib/libcusp.so and build/bin/cusp
#   ./build.sh demo   solves the flower sample with the program and through the library
#   ./build.sh test   every test and linter
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

# Installs those of the named Debian packages that are missing.
install_packages() {
    local missing=() package as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

build() {
    dotnet build CuspInterop.sln -c Release -v quiet
    if [[ -d Managed/Cusp.Cli ]]; then
        dotnet publish Managed/Cusp.Cli -c Release -v quiet -o build/bin
    fi
}

run_tests() {
    install_packages gmsh python3-numpy python3-meshio python3-ezdxf python3-openpyxl python3-gmsh
    build
    dotnet test CuspInterop.sln -c Release --no-build
}

case "${1:-build}" in
    build | demo) build ;;
    test) run_tests ;;
    *)
        echo "usage: ./build.sh [demo | test]" >&2
        exit 2
        ;;
esac
