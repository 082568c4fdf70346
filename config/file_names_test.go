package config

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAMisnamedFileIsReported(t *testing.T) {
	for name, proper := range map[string]string{
		"site.yml": "site.yaml", "Site.YAML": "site.yaml", "site.yaml.txt": "site.yaml", "cache.yaml.yaml": "cache.yaml", "cache.txt": "cache.yaml",
		"suppliers.yml": "supplier.yaml", ".env.txt": ".env", "env": ".env", ".ENV": ".env",
		"site.yaml.bak": "", "site.old.yaml": "", "site.yaml~": "", ".env.example": "", ".envrc": "",
	} {
		_, err := loadFolder(folderWith(t, name, "APP_ADDR=:81"))
		if proper == "" && err != nil || proper != "" && !strings.HasSuffix(fmt.Sprint(err), name+" is not read under that name; rename it to "+proper) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := loadFolder(folderWith(t, "env", "CONFIG_DIR=/etc")); err != nil {
		t.Errorf("a file that the real environment was filled from: %v", err)
	}
}

func TestTheWatcherKeepsItsSettingsWhenTheFileIsMisnamed(t *testing.T) {
	dir := folderWith(t, "cache.yaml", "policy: ttl\n")
	current, _ := LoadCache(dir)
	var log strings.Builder
	watcher := WatchCache(dir, current, func(c Cache) { current = c }, slog.New(slog.NewTextHandler(&log, nil)))
	for _, step := range []struct{ from, to, rejected string }{{"cache.yaml", "cache.yml", "rename it to cache.yaml"}, {"cache.yml", "cache.yaml", "<nil>"}} {
		if err := os.Rename(filepath.Join(dir, step.from), filepath.Join(dir, step.to)); err != nil {
			t.Fatal(err)
		}
		watcher.Poll()
		watcher.Poll()
		if current.Policy != ByTTL || !strings.HasSuffix(fmt.Sprint(watcher.Rejected()), step.rejected) {
			t.Errorf("as %s: policy %s, rejected: %v", step.to, current.Policy, watcher.Rejected())
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "cache.yaml.txt"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	watcher.Poll()
	watcher.Poll()
	if strings.Count(log.String(), "cache.yaml.txt is not read") != 1 {
		t.Errorf("the log is:\n%s", log.String())
	}
}

func TestWarningsAboutAmbiguousLines(t *testing.T) {
	for _, c := range []struct{ file, content, want string }{
		{"site.yaml", "\ntagline: Read more #books", `site.yaml:2: what follows # is read as a comment`},
		{"site.yaml", "tagline: The #1 shop", `write: tagline: "The #1 shop"`},
		{"site.yaml", "tagline: “Read on”", `write: tagline: "Read on"`},
		{"supplier.yaml", "googlebooks:\n  key: #hush", `write: key: "…"`},
		{".env", "K=hush\nK=hush", ".env:2: this line sets K again"},
		{".env", "SUPPLIER_TOKEN=hush$HUSH", ".env:1: the $ in SUPPLIER_TOKEN"},
		{"site.yaml", "name: Kiosk #7\ntagline: Hi # note\nphone: 1    #note\nlanguage: fr #note", ""},
	} {
		env, err := environmentIn(folderWith(t, c.file, c.content))
		if got := strings.Join(Warnings(env), "\n"); err != nil || !strings.Contains(got, c.want) || (got == "") != (c.want == "") || strings.Contains(got, "hush") {
			t.Errorf("%q: got %q, %v; want %q", c.content, got, err, c.want)
		}
	}
}
