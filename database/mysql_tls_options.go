package database

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// sslMode is a value of MySQL's --ssl-mode. They are ordered from least to most strict.
type sslMode int

const (
	sslUnset sslMode = iota
	sslDisabled
	sslPreferred
	sslRequired
	sslVerifyCA
	sslVerifyIdentity
)

// modeParameter is a URL parameter that selects an sslMode.
type modeParameter struct {
	values  map[string]sslMode // by folded value
	choices string             // the valid values, as an error lists them
}

func modeSwitch(on, off sslMode) modeParameter {
	return modeParameter{map[string]sslMode{"true": on, "false": off}, "true or false"}
}

// modeParameters has, by folded name, the parameters of MySQL's own clients and of the drivers for Go, Node,
// Java, Python and Prisma.
var modeParameters = map[string]modeParameter{
	"sslmode": {map[string]sslMode{
		"disabled": sslDisabled, "disable": sslDisabled, "none": sslDisabled, "false": sslDisabled,
		"preferred": sslPreferred, "prefer": sslPreferred,
		"required": sslRequired, "require": sslRequired, "true": sslRequired,
		"verifyca": sslVerifyCA, "verifyidentity": sslVerifyIdentity, "verifyfull": sslVerifyIdentity,
	}, "DISABLED, PREFERRED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY"},
	"tls": {map[string]sslMode{
		"": sslUnset, "false": sslDisabled, "preferred": sslPreferred, "skipverify": sslRequired, "true": sslVerifyIdentity,
	}, "true, false, skip-verify or preferred"},
	"ssl": {map[string]sslMode{
		"false": sslDisabled, "": sslRequired, "true": sslRequired, "require": sslRequired, "required": sslRequired,
		`{"rejectunauthorized":false}`: sslRequired, `{"rejectunauthorized":true}`: sslVerifyIdentity,
	}, `true, false or {"rejectUnauthorized":true}`},
	"sslaccept":               {map[string]sslMode{"acceptinvalidcerts": sslRequired, "strict": sslVerifyIdentity}, "strict or accept_invalid_certs"},
	"usessl":                  modeSwitch(sslRequired, sslDisabled),
	"ssldisabled":             modeSwitch(sslDisabled, sslUnset),
	"requiressl":              modeSwitch(sslRequired, sslUnset),
	"verifyservercertificate": modeSwitch(sslVerifyCA, sslUnset),
	"sslverifycert":           modeSwitch(sslVerifyCA, sslUnset),
	"sslverifyidentity":       modeSwitch(sslVerifyIdentity, sslUnset),
	"sslverifyservercert":     modeSwitch(sslVerifyIdentity, sslUnset),
}

// The files that a connection may use.
const (
	caFile   = "ssl-ca"
	certFile = "ssl-cert"
	keyFile  = "ssl-key"
)

var fileParameters = map[string]string{"sslca": caFile, "sslrootcert": caFile, "serversslcert": caFile, "sslcert": certFile, "sslkey": keyFile}

var switchWords = map[string]string{"1": "true", "yes": "true", "on": "true", "0": "false", "no": "false", "off": "false"}

// tlsOptions holds the URL's TLS parameters. The key is caFile, certFile or keyFile for a file, and otherwise the folded
// name. If a parameter is repeated, the last one wins.
type tlsOptions map[string]parameter

// parameter has its name as it was written, and its value unescaped.
type parameter struct{ name, value string }

// add stores a parameter if it is about TLS, and reports whether it was.
func (o tlsOptions) add(name, value string) bool {
	key := fold(name)
	if file, ok := fileParameters[key]; ok {
		key = file
	} else if _, ok := modeParameters[key]; !ok {
		return false
	}
	if unescaped, err := url.PathUnescape(value); err == nil {
		value = unescaped
	}
	o[key] = parameter{name, value}
	return true
}

// mode returns the strictest mode that any parameter selects. As in MySQL, a CA file implies VERIFY_CA unless
// ssl-mode is given.
func (o tlsOptions) mode() (sslMode, error) {
	mode, strongest, disabling := sslUnset, "", ""
	for _, key := range slices.Sorted(maps.Keys(o)) {
		kind, ok := modeParameters[key]
		if !ok {
			continue
		}
		value := fold(strings.NewReplacer(" ", "", "+", "").Replace(o[key].value))
		if word, ok := switchWords[value]; ok {
			value = word
		}
		asked, ok := kind.values[value]
		if !ok {
			return 0, fmt.Errorf("has a value of %s that is not known; choose %s", o[key].name, kind.choices)
		}
		if asked == sslDisabled {
			disabling = o[key].name
		}
		if asked > mode {
			mode, strongest = asked, o[key].name
		}
	}
	_, explicit := o["sslmode"]
	switch {
	case disabling != "" && mode > sslDisabled:
		return 0, fmt.Errorf("turns TLS off with %s and on with %s; remove one of them", disabling, strongest)
	case disabling != "" || explicit:
		return mode, nil
	case o[caFile].value != "":
		return max(mode, sslVerifyCA), nil
	case o[certFile].value != "":
		return max(mode, sslRequired), nil
	}
	return mode, nil
}
