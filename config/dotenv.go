package config

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/joho/godotenv"
)

// envNames are the names in env.example.
var envNames = []string{"APP_ADDR", "APP_URL", "DATABASE_URL", "STORAGE_DIR", "CONFIG_DIR", "WEBHOOK_SECRET", "METRICS_TOKEN", "MAIL_URL", "TRUSTED_PROXIES"}

// dotenv is a .env file. Its messages never quote a value, since any may be a secret.
type dotenv struct {
	values   map[string]string
	lines    map[string]int   // where each name is last set
	damaged  map[string]error // by name, where a $ cost the value some of its text
	warnings []string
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

// parseDotenv mends each line before the library reads it, and places any fault, as the library's errors quote the file.
func parseDotenv(path, text string) (file dotenv, err error) {
	file = dotenv{lines: map[string]int{}, damaged: map[string]error{}}
	var tidied strings.Builder
	for line := 1; text != ""; line++ {
		first, rest, _ := strings.Cut(text, "\n")
		if content := strings.TrimSpace(first); content == "" || content[0] == '#' {
			text = rest
			continue
		}
		part := assignment.FindStringSubmatch(first)
		if part == nil || part[2] == "" {
			if part != nil && slices.Contains(envNames, properName(part[1])) {
				return file, fmt.Errorf("%s:%d: expected NAME=value; write it as: %s=%s", path, line, properName(part[1]), hidden)
			}
			return file, fmt.Errorf("%s:%d: expected NAME=value, or # at the start of a comment", path, line)
		}
		name := properName(part[1])
		value, ok := unquotedValue(part[3], part[4])
		if quoted := quotedValue.FindStringSubmatch(text[len(first)-len(part[4]):]); quoted != nil {
			value, rest = quoted[1], text[len(first)-len(part[4])+len(quoted[0]):]
		} else if !ok {
			return file, fmt.Errorf("%s:%d: expected NAME=value, with any quotes closed and nothing after them; write it as: %s='%s'", path, line, name, hidden)
		}
		file.note(path, line, name, value)
		tidied.WriteString(name + "=" + value + "\n")
		text, line = rest, line+strings.Count(value, "\n")
	}
	if file.values, err = godotenv.Unmarshal(tidied.String()); err != nil {
		return file, fmt.Errorf("%s: expected NAME=value on each line, with names in Latin letters and any quotes closed", path)
	}
	return file, nil
}

// properName puts one of envNames in capitals. Other names keep their case, as supplier.yaml refers to them.
func properName(name string) string {
	if upper := strings.ToUpper(name); slices.Contains(envNames, upper) {
		return upper
	}
	return name
}

// unquotedValue is typed, which follows the = and then space, without its comment and with any curly quotes made straight.
func unquotedValue(space, typed string) (value string, ok bool) {
	if inner, curly := uncurl(typed, true); curly {
		if strings.HasPrefix(typed, "'") || strings.HasPrefix(typed, "‘") || strings.HasPrefix(typed, "’") {
			return "'" + inner + "'", !strings.Contains(inner, "'")
		}
		return `"` + inner + `"`, true
	}
	if space != "" && strings.HasPrefix(typed, "#") && !tightHash.MatchString(typed) {
		return "", true
	}
	value, _ = cutComment(typed)
	return value, !strings.HasPrefix(value, `"`) && !strings.HasPrefix(value, "'")
}

// note records that a line sets name, and what is doubtful about it.
func (f *dotenv) note(path string, line int, name, value string) {
	if earlier, again := f.lines[name]; again && !strings.Contains(value, name) {
		f.warnings = append(f.warnings, fmt.Sprintf("%s:%d: this line sets %s again, so line %d is not used; remove one of the two", path, line, name, earlier))
	}
	delete(f.damaged, name)
	for _, found := range reference.FindAllStringSubmatch(value, -1) {
		if _, set := f.lines[found[1]]; !set && value[0] != '\'' && found[0][0] != '\\' {
			f.damaged[name] = fmt.Errorf("%s:%d: the $ in %s starts a name that no line above sets, so part of the value would be lost; write it as: %s='%s'",
				path, line, name, name, hidden)
		}
	}
	f.lines[name] = line
}

// checkUnused looks for settings that would be lost: to a $, or in a file under a near name. It fails for the shop's own
// names and warns of others, since other programs may share the folder. What the real environment sets is not lost.
func (f *dotenv) checkUnused(path string, lookup func(string) (string, bool)) error {
	for _, name := range slices.Sorted(maps.Keys(f.damaged)) {
		if _, set := lookup(name); !set && slices.Contains(envNames, name) {
			return f.damaged[name]
		} else if !set {
			f.warnings = append(f.warnings, f.damaged[name].Error())
		}
	}
	for _, near := range nearNames(path) {
		other, _ := readDotenv(near) // a file that is no .env at all sets nothing
		lost := slices.DeleteFunc(slices.Collect(maps.Keys(other.lines)), func(name string) bool {
			_, set := lookup(name)
			return set
		})
		if !exists(path) && slices.ContainsFunc(lost, func(name string) bool { return slices.Contains(envNames, name) }) {
			return misnamed(near, path)
		} else if len(lost) > 0 {
			f.warnings = append(f.warnings, misnamed(near, path).Error())
		}
	}
	return nil
}
