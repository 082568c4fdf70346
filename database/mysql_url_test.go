package database_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	driver "github.com/go-sql-driver/mysql"

	"shelftalker/database"
	"shelftalker/tests/rig"
)

// shopURL is only ever read, never connected to.
const shopURL = "mysql://shop:hush@db.example/shop?"

var spellings = map[string][]string{
	"db.example:3306.": {"", "ssl-mode=DISABLED", "sslmode=disable", "ssl=false", "useSSL=false&verifyServerCertificate=false", "tls=false",
		"reconnect=true", "tls=true&tls=0", "serverVersion=8.0.32&charset=utf8mb4", "ssl_disabled=True"},
	"if the server offers it, but the server's certificate is not checked.": {"ssl-mode=PREFERRED", "sslmode=prefer", "tls=preferred"},
	"encrypted, but the server's certificate is not checked.": {"ssl-mode=REQUIRED", "sslmode=require", "ssl=true", "ssl=1", "ssl", "tls=skip-verify",
		"useSSL=true&requireSSL=true", "sslaccept=accept_invalid_certs", `ssl={"rejectUnauthorized":false}`},
	"the issuer and the name of the server's certificate are checked.": {"ssl-mode=VERIFY_IDENTITY", "sslmode=verify-full&sslrootcert=system",
		"tls=true", "sslaccept=strict", "sslmode=require&sslaccept=strict", `ssl={"rejectUnauthorized":true}`, "ssl=%7B%22rejectUnauthorized%22%3A%20true%7D",
		"ssl-mode=VERIFY_CA", "useSSL=true&verifyServerCertificate=true"},
}

func TestEverySpellingOfTLSMeansTheSameInAnyCaseAndOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	respell := func(query string) string {
		var out strings.Builder
		for _, r := range query {
			letter := string(r)
			if r == '-' || r == '_' {
				letter = []string{"-", "_", ""}[random.IntN(3)]
			} else if random.IntN(2) == 0 {
				letter = strings.ToUpper(letter)
			}
			out.WriteString(letter)
		}
		return []string{out.String() + "&timeout=5s", "sql_mode=ANSI&" + out.String()}[random.IntN(2)]
	}
	for want, queries := range spellings {
		for _, query := range queries {
			for _, written := range []string{query, respell(query), respell(query), respell(query)} {
				if got, err := database.Describe(shopURL+written, ""); err != nil || !strings.HasSuffix(got, want) {
					t.Errorf("%s: got %q, %v", written, got, err)
				}
			}
		}
	}
}

func TestABadParameterIsRefusedByName(t *testing.T) {
	for query, want := range map[string]string{
		"ssl-mod=REQUIRED":              `unknown parameter "ssl-mod"`,
		"sql_mod=hush":                  `unknown parameter "sql_mod"`,
		"password=hush":                 `unknown parameter "password"`,
		"strict=true":                   `unknown parameter "strict"`,
		"hush@db.example/shop":          "percent-encoded",
		"ssl-mode=hush":                 "ssl-mode that is not known; choose DISABLED, PREFERRED",
		"timeout=hush":                  "value of timeout",
		"useSSL=false&sslMode=REQUIRED": "off with useSSL and on with sslMode",
		"ssl-ca=/hush/none.pem":         "ssl-ca that cannot be read: no such file",
		"sslrootcert=open.go":           "sslrootcert that holds no certificate",
		"ssl-cert=open.go":              "needs both ssl-cert and ssl-key",
	} {
		if _, err := database.Describe(shopURL+query, ""); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%s: got %v, want %q", query, err, want)
		}
	}
}

func TestTheDriversParametersAndOtherSchemesAreRead(t *testing.T) {
	for _, scheme := range []string{"mysql", "MySQL", "MARIADB", "mysql2", "mysql+pymysql"} {
		got, err := database.MySQLSettings(scheme + "://db.example/shop?timeout=9s&READTIMEOUT=1m&maxAllowedPacket=4096&loc=Europe/Paris&rejectReadOnly=1")
		rig.Check(t, err)
		if got.Timeout != 9*time.Second || got.ReadTimeout != time.Minute || got.MaxAllowedPacket != 4096 || !got.RejectReadOnly || len(got.Params) > 0 {
			t.Errorf("%s gives %+v", scheme, got)
		}
	}
}

func TestEveryVariableThatASessionCanSetIsPassedOn(t *testing.T) {
	db := rig.MySQL(t)
	db.URL += "?wait_timeout=4321&time_zone=%27%2B02:00%27&@@lock_wait_timeout=77&reconnect=true"
	conn := db.Open(t)
	var set string
	rig.Check(t, conn.Raw("SELECT CONCAT_WS(' ', @@wait_timeout, @@time_zone, @@lock_wait_timeout)").Scan(&set).Error)
	rig.Equal(t, "the session's variables", set, "4321 +02:00 77")

	var variables []struct {
		Name string `gorm:"column:Variable_name"`
	}
	rig.Check(t, conn.Raw("SHOW SESSION VARIABLES").Scan(&variables).Error)
	rig.Equal(t, "the server lists its variables", len(variables) > 100, true)
	pool, err := conn.DB()
	rig.Check(t, err)
	for _, v := range variables {
		if _, refused := database.Describe(shopURL+v.Name+"=1", ""); refused != nil {
			_, err := pool.Exec("SET SESSION " + v.Name + " = @@" + v.Name)
			if _, byServer := errors.AsType[*driver.MySQLError](err); !byServer {
				t.Errorf("the server sets %s (%v), but: %v", v.Name, err, refused)
			}
		}
	}
}

func FuzzDatabaseURL(f *testing.F) {
	for _, queries := range spellings {
		f.Add(strings.Join(queries, "&"))
	}
	f.Fuzz(func(t *testing.T, query string) {
		folded := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(query))
		if strings.Contains(folded, "hush") || strings.Contains(folded, "sslca") || strings.Contains(folded, "cert") || strings.Contains(folded, "sslkey") {
			return // it holds the password, or would open a file
		}
		settings, err := database.MySQLSettings(shopURL + query)
		if err != nil && strings.Contains(err.Error(), "hush") {
			t.Errorf("the password is in %q", err)
		} else if err == nil && (settings.Addr != "db.example:3306" || settings.DBName != "shop" || settings.Passwd != "hush") {
			t.Errorf("a parameter changed the address: %+v", settings)
		}
	})
}
