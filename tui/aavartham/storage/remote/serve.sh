# Runs in the host's `sh`, and needs only POSIX tools. It is one compound command, so the shell has read all of it
# before it says that it is ready, and every later line reaches it as data through `read`.
# A path or a file comes as octal escapes, for printf to decode. An answer ends with the mark and a status.
{
  answer() { printf '\n%s %s\n' "$mark" "$1"; }
  checksum() { if [ -e "$1" ]; then cksum <"$1"; else echo none; fi; }

  receive() {
    ok=0
    while read -r chunk; do
      [ "$chunk" = . ] && return $ok
      printf "$chunk" || ok=1
    done
    rm -f "$scratch"
    exit 1 # the line dropped, so what came is not whole
  }

  put() {
    read -r expected
    target=$(readlink -f "$path" 2>/dev/null) || target=$path
    scratch=${target%/*}/.aavartham.$$.tmp
    problem=
    if [ -e "$target" ] && [ ! -w "$target" ]; then
      problem="the file is read-only"
    elif [ -e "$target" ]; then
      problem=$(cp -p "$target" "$scratch" 2>&1)
    else
      problem=$( (: >"$scratch") 2>&1)
    fi
    if [ -n "$problem" ]; then
      receive >/dev/null
    elif ! receive >"$scratch"; then
      problem="the disk may be full"
    elif [ "$(checksum "$target")" != "$expected" ]; then
      rm -f "$scratch"
      return 3
    else
      problem=$(mv -f "$scratch" "$target" 2>&1) && return 0
    fi
    rm -f "$scratch"
    printf '%s' "$problem"
    return 1
  }

  get() {
    [ -d "$path" ] && return 4
    [ -e "$path" ] || return 2
    [ -f "$path" ] && [ -r "$path" ] || { printf 'not a readable file'; return 1; }
    checksum "$path" && dd if="$path" bs=1048576 count=31 2>/dev/null
  }

  trap 'rm -f "$scratch"; exit 1' HUP TERM PIPE
  scratch=
  echo # a login script may have left a line unfinished
  pwd
  answer 0
  while read -r verb path; do
    path=$(printf "${path}x")
    path=${path%x}
    case $verb in
      get) get ;;
      put) put ;;
      sum) if [ -d "$path" ]; then (exit 4); else checksum "$path"; fi ;;
      list) (cd "$path" && find . ! -name . -name '.*' -prune -o -type f -print 2>/dev/null | sed 20000q) ;;
    esac
    answer $?
  done
  exit
}
