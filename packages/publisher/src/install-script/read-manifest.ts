/**
 * The shell function that reads a manifest. A search for `"Version"` would also find those in `Staged` and `Notes`,
 * and jq is seldom installed, so awk follows the strings and the depth. It splits at quotes, since a walk by
 * character takes quadratic time in some awks.
 */
export const READ_MANIFEST = String.raw`
# Sets version and hash (in hex) from the top-level fields. Returns 1 if there is no such file.
read_manifest() {
  fetch "$1" "$work/manifest" || return 1
  # Some hosts compress without being asked.
  if gzip -dc <"$work/manifest" >"$work/plain" 2>/dev/null; then mv -f "$work/plain" "$work/manifest"; fi
  awk '
    function number(hex,   i, n) {
      for (i = 1; i <= length(hex); i++) n = n * 16 + index("0123456789abcdef", tolower(substr(hex, i, 1))) - 1
      return n
    }
    function utf8(n,   out, room) {
      if (n < 128) return sprintf("%c", n < 32 ? 10 : n)
      for (room = 64; n >= room; room /= 2) { out = sprintf("%c", 128 + n % 64) out; n = int(n / 64) }
      return sprintf("%c", 256 - 2 * room + n) out
    }
    function unescape(s,   out, at, c, n) {
      while ((at = index(s, "\\")) > 0) {
        out = out substr(s, 1, at - 1); c = substr(s, at + 1, 1); s = substr(s, at + 2)
        if (c != "u") { out = out (c ~ /[bfnrt]/ ? "\n" : c); continue }
        n = number(substr(s, 1, 4)); s = substr(s, 5)
        if (n >= 55296 && n < 56320) { n = 9216 + (n - 55296) * 1024 + number(substr(s, 3, 4)); s = substr(s, 7) }
        out = out utf8(n)
      }
      return out s
    }
    function as_hex(s,   letters, out, i, n, bits, unit) {
      if (length(s) == 64 && s !~ /[^0-9A-Fa-f]/) return tolower(s)
      sub(/=$/, "", s); gsub(/-/, "+", s); gsub(/_/, "/", s)
      if (length(s) != 43) return ""
      letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
      for (i = 1; i <= 43; i++) {
        if (!index(letters, substr(s, i, 1))) return ""
        n = n * 64 + index(letters, substr(s, i, 1)) - 1; bits += 6
        if (bits < 8) continue
        bits -= 8; unit = bits == 4 ? 16 : bits == 2 ? 4 : 1
        out = out sprintf("%02x", int(n / unit)); n %= unit
      }
      return out
    }
    BEGIN { RS = "\"" }
    !inside {
      is_value = $0 ~ /^[ \t\r\n]*:[ \t\r\n]*$/
      depth += gsub(/[{[]/, "") - gsub(/[]}]/, "")
      inside = 1; text = ""
      next
    }
    {
      text = text $0
      for (end = length($0); end > 0 && substr($0, end, 1) == "\\"; end--) continue
      if ((length($0) - end) % 2) { text = text "\""; next }
      inside = 0
      if (depth != 1) next
      if (is_value) field[key] = text; else key = tolower(text)
    }
    END {
      version = unescape(field["version"]); hash = as_hex(unescape(field["sha256"]))
      if (depth != 0 || hash == "" || version == "" || index(version, "\n")) exit 1
      print hash; print version
    }
  ' <"$work/manifest" >"$work/fields" || fail "$tree/$1 is not a manifest with a quoted Version and a Sha256."
  { read -r hash; IFS='' read -r version; } <"$work/fields"
}
`;
