package config

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/joho/godotenv"
)

var typedEnvLines = map[string]string{
	"METRICS_TOKEN=a#b # one # two":            "a#b",
	"METRICS_TOKEN=#ab":                        "#ab",
	"METRICS_TOKEN= # to do":                   "",
	"METRICS_TOKEN=“a b”":                      "a b",
	"METRICS_TOKEN=‘a$B’ # curly":              "a$B",
	"METRICS_TOKEN='a$B #c'":                   "a$B #c",
	"B=1\nMETRICS_TOKEN=a${B}\\$C":             "a1$C",
	"set metrics_token = ab":                   "ab",
	"export\tMETRICS_TOKEN: ab":                "ab",
	"METRICS_TOKEN=Off":                        "",
	"K=\"a\nb\"\nMETRICS_TOKEN=\"c\\\"d\"":     `c"d`,
	"PATH=$PATH:x\nMETRICS_TOKEN=ab":           "ab",
	"METRICS_TOKEN=$NONE\nMETRICS_TOKEN=again": "again",
}

func TestDotenvAcceptsCommonMistakes(t *testing.T) {
	for content, want := range typedEnvLines {
		if env, err := environmentIn(folderWith(t, ".env", content)); err != nil || env.MetricsToken != want {
			t.Errorf("%q gives %q, %v; want %q", content, env.MetricsToken, err, want)
		}
	}
	env, err := environmentIn(folderWith(t, ".env", "APP_URL=HTTPS://books.example/\nTRUSTED_PROXIES=[\"::1\", 10.0.0.0/8]"))
	if got := fmt.Sprint(env.URL, env.TrustedProxies); err != nil || got != "https://books.example[::1/128 10.0.0.0/8]" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestADotenvErrorGivesTheLineButNotTheValue(t *testing.T) {
	for content, want := range map[string]string{
		"K='a\nb'\nWEBHOOK_SECRET=hush$HUSH": ".env:3: the $ in WEBHOOK_SECRET",
		"\nDATABASE_URL mysql://u:hush@h/d":  ".env:2: expected NAME=value; write it as: DATABASE_URL=…",
		"METRICS_TOKEN='hush'hush":           "write it as: METRICS_TOKEN='…'",
		"METRICS_TOKEN=\"hush\nA=\"b\"":      ".env:1: expected NAME=value, with any quotes closed",
		"hush":                               ".env:1: expected NAME=value",
		"\nAPP_ADDR=8080":                    ".env:2: APP_ADDR is",
	} {
		if _, err := environmentIn(folderWith(t, ".env", content)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(strings.ToLower(err.Error()), "hush") {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestAWellFormedDotenvReadsAsTheLibraryReadsIt(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	pieces := strings.Split(`a|é| |#|=|:|$A|${B}|\$|\n|\"|“|’|`+"\n", "|")
	for range 2000 {
		text := ""
		for _, name := range []string{"A", "B", "APP_URL"} {
			value := ""
			for range random.IntN(5) {
				value += pieces[random.IntN(len(pieces))]
			}
			written := []string{`"` + value + `"`, "'" + value + "'", "x" + strings.NewReplacer("\n", "", "#", "").Replace(value)}[random.IntN(3)]
			text += name + "=" + written + []string{"\n", " # note\n", "\n\n# note\n"}[random.IntN(3)]
		}
		want, err := godotenv.Unmarshal(text)
		if got, ours := parseDotenv(".env", text); err != nil || ours != nil || !maps.Equal(got.values, want) {
			t.Fatalf("%q gives %q, %v; want %q, %v", text, got.values, ours, want, err)
		}
	}
}

func FuzzDotenv(f *testing.F) {
	for content := range typedEnvLines {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := parseDotenv(".env", "TOKEN='a secret' \n"+text+"\nKEY=a secret")
		if err != nil && (!strings.HasPrefix(err.Error(), ".env:") || strings.Contains(err.Error(), "a secret")) {
			t.Errorf("%q gives %v", text, err)
		}
	})
}
