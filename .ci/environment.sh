# Shared by the scripts that run the tests in another environment than .venv. Each is kept under .environments.
set -euo pipefail
cd "$(dirname "$0")/.."
uv=$PWD/.venv/bin/uv
environments=$PWD/.environments
pytest=(-m pytest --quiet --numprocesses=auto --dist=worksteal -p no:cacheprovider)
mkdir -p "$environments"

# fresh_venv NAME VERSION. A version of 3 is the newest. The Python is conda-forge's, or else uv's own.
fresh_venv() {
  local python=$2
  if command -v micromamba >/dev/null; then
    rm -rf "$environments/$1-python"
    micromamba create --quiet --yes --prefix "$environments/$1-python" --channel conda-forge "python=$2"
    python=$environments/$1-python/bin/python
  else
    "$uv" python install "$2"
  fi
  "$uv" venv --quiet --clear --python "$python" "$environments/$1"
  export VIRTUAL_ENV=$environments/$1
}

# The tests import the installed wheel, so they also show that it holds every file.
install_the_wheel() {
  "$uv" pip install --quiet --reinstall-package aavartham "$@" '.[test]'
  "$VIRTUAL_ENV/bin/python" --version
  "$uv" pip freeze --quiet | grep -E '^(av|numpy|textual|typst)==' | xargs
}
