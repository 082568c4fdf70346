package config

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/joho/godotenv"

	"shelftalker/internal/setting"
)

// envNames are the names in env.example.
var envNames = []string{
	"APP_ADDR", "APP_URL", "DATABASE_URL", "STORAGE_DIR", "CONFIG_DIR", "WEBHOOK_SECRET", "METRICS_TOKEN", "MAIL_URL", "TRUSTED_PROXIES",
	"STOCK_TOKEN", "STOCK_FILE", "APP_KEY", "AUTO_BACKUP", "AUTO_BACKUP_DIR", "AUTO_BACKUP_DAYS", "AUTO_BACKUP_WEEKS",
	"AUTO_HTTPS", "AUTO_HTTPS_EMAIL", "AUTO_HTTPS_HTTP_ADDR", "AUTO_HTTPS_DIRECTORY",
}

// dotenv is a .env file. Its messages never quote a value, since any may be a secret.
type dotenv struct {
	values    map[string]string
	lines     map[string]int   // where each name is last set
	truncated map[string]error // the names whose value refers to an unset $NAME, and so has lost part of its text
	warnings  []string
}

var (
	assignment = regexp.MustCompile(`^[\s\p{Zs}]*(?:(?i:export|set)\s+)?([\pL\pN_.]+)[\s\p{Zs}]*([=:]?)([\s\p{Zs}]*)(.*)$`)
	// quotedValue may take several lines. As in the library, a quote after a backslash does not close it.
	quotedValue = regexp.MustCompile(`^("(?:[^"\\]|\\+[^\\])*"|'(?:[^'\\]|\\+[^\\])*')[\t\p{Zs}]*(?:#.*)?(?:\n|$)`)
	// reference is what the library replaces with the value of an earlier name.
	reference = regexp.MustCompile(`\\?\$\{?([A-Z0-9_]+)`)
)

func readDotenv(path string) (dotenv, error) {
	text, err := readText(path)
	if err != nil {
		return dotenv{}, err
	}
	return parseDotenv(path, string(text))
}

// parseDotenv normalises each line before godotenv parses the file. It reports mistakes itself, by line number, because the
// library's errors quote the file, which holds secrets.
func parseDotenv(path, text string) (file dotenv, err error) {
	file = dotenv{lines: map[string]int{}, truncated: map[string]error{}}
	var normalised strings.Builder
	for line := 1; text != ""; line++ {
		first, rest, _ := strings.Cut(text, "\n")
		if content := strings.TrimSpace(first); content == "" || content[0] == '#' {
			text = rest
			continue
		}
		part := assignment.FindStringSubmatch(first)
		if part == nil || part[2] == "" {
			if part != nil && slices.Contains(envNames, canonicalName(part[1])) {
				return file, fmt.Errorf("%s:%d: expected NAME=value; write it as: %s=%s", path, line, canonicalName(part[1]), setting.Ellipsis)
			}
			return file, fmt.Errorf("%s:%d: expected NAME=value, or # at the start of a comment", path, line)
		}
		name := canonicalName(part[1])
		value, ok := unquotedValue(part[3], part[4])
		if quoted := quotedValue.FindStringSubmatch(text[len(first)-len(part[4]):]); quoted != nil {
			value = quoted[1]
			rest = text[len(first)-len(part[4])+len(quoted[0]):]
		} else if !ok {
			return file, fmt.Errorf("%s:%d: expected NAME=value, with any quotes closed and nothing after them; write it as: %s='%s'", path, line, name, setting.Ellipsis)
		}
		file.record(path, line, name, value)
		normalised.WriteString(name + "=" + value + "\n")
		text, line = rest, line+strings.Count(value, "\n")
	}
	file.values, err = godotenv.Unmarshal(normalised.String())
	if err != nil {
		return file, fmt.Errorf("%s: expected NAME=value on each line, with names in Latin letters and any quotes closed", path)
	}
	return file, nil
}

// canonicalName upper-cases a name if it is one of envNames. Others keep their case, because supplier.yaml may
// refer to them.
func canonicalName(name string) string {
	if upper := strings.ToUpper(name); slices.Contains(envNames, upper) {
		return upper
	}
	return name
}

// unquotedValue removes the comment from a value that is not in straight quotes, and straightens curly quotes. space is the
// white space between the = and typed. ok is false if the quotes do not pair up.
func unquotedValue(space, typed string) (value string, ok bool) {
	if inner, curly := trimCurlyQuotes(typed, true); curly {
		if strings.HasPrefix(typed, "'") || strings.HasPrefix(typed, "‘") || strings.HasPrefix(typed, "’") {
			return "'" + inner + "'", !strings.Contains(inner, "'")
		}
		return `"` + inner + `"`, true
	}
	if space != "" && strings.HasPrefix(typed, "#") && !ambiguousHash.MatchString(typed) {
		return "", true
	}
	value, _ = cutComment(typed)
	return value, !strings.HasPrefix(value, `"`) && !strings.HasPrefix(value, "'")
}

// record remembers that a line sets name. It also notes a repeated name, and a reference to a $NAME that is not set.
func (f *dotenv) record(path string, line int, name, value string) {
	if earlier, again := f.lines[name]; again && !strings.Contains(value, name) {
		f.warnings = append(f.warnings, fmt.Sprintf("%s:%d: this line sets %s again, so line %d is not used; remove one of the two", path, line, name, earlier))
	}
	delete(f.truncated, name)
	for _, found := range reference.FindAllStringSubmatch(value, -1) {
		if _, set := f.lines[found[1]]; !set && value[0] != '\'' && found[0][0] != '\\' {
			f.truncated[name] = fmt.Errorf("%s:%d: the $ in %s starts a name that no line above sets, so part of the value would be lost; write it as: %s='%s'",
				path, line, name, name, setting.Ellipsis)
		}
	}
	f.lines[name] = line
}

// checkLostValues looks for values that would silently be lost, because of an unset $NAME or a misnamed file such as
// .env.txt. That is an error for Shelftalker's own variables, and only a warning for others, since other programs may share
// the folder. Variables that the real environment sets are not checked.
func (f *dotenv) checkLostValues(path string, lookup func(string) (string, bool)) error {
	for _, name := range slices.Sorted(maps.Keys(f.truncated)) {
		if _, set := lookup(name); !set && slices.Contains(envNames, name) {
			return f.truncated[name]
		} else if !set {
			f.warnings = append(f.warnings, f.truncated[name].Error())
		}
	}
	for _, similar := range similarFiles(path) {
		other, _ := readDotenv(similar) // a file that cannot be parsed sets nothing
		lost := slices.DeleteFunc(slices.Collect(maps.Keys(other.lines)), func(name string) bool {
			_, set := lookup(name)
			return set
		})
		if !exists(path) && slices.ContainsFunc(lost, func(name string) bool { return slices.Contains(envNames, name) }) {
			return misnamedError(similar, path)
		} else if len(lost) > 0 {
			f.warnings = append(f.warnings, misnamedError(similar, path).Error())
		}
	}
	return nil
}
