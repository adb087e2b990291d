# What the scripts here share.

step() {
    echo "== $* (at $SECONDS s)"
    "$@"
}

# Unless a command is there, installs the Debian packages that follow it, or the one of its own name.
need() {
    command -v "$1" >/dev/null && return
    (($# == 1)) || shift
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}
