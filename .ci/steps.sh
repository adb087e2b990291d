# What the scripts here share.

step() {
    echo "== $* (at $SECONDS s)"
    "$@"
}

fail() {
    echo "$1" >&2
    exit 1
}

# Unless a command is there, installs the Debian packages that follow it, or the one of its own name.
need() {
    command -v "$1" >/dev/null && return
    (($# == 1)) || shift
    install_packages "$@"
}

install_packages() {
    # Two scripts run at once.
    DEBIAN_FRONTEND=noninteractive flock "${TMPDIR:-/tmp}/lexgen-apt.lock" \
        sh -c 'apt-get update -qq && apt-get install -y -qq "$@" >/dev/null' sh "$@"
}
