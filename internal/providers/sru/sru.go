// Package sru reads book details from the catalogues of the French and German national libraries. Both speak SRU
// (Search/Retrieve via URL), and answer with MARC records in XML. Start at source.lookUp; bnf.go and dnb.go say what differs.
package sru

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"net/http"
	"net/url"
	"slices"

	"golang.org/x/net/html/charset"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// library is what differs between the catalogues.
type library struct {
	name      string
	batchSize int
	request   func([]book.ISBN) url.Values
	isbns     func(record) []book.ISBN // those of the edition that the record describes
	details   func(record) book.Details
}

// source gives no covers, because the right to show either library's is not clear.
type source struct {
	library
	client *provider.Client
	url    string
}

func newProvider(l library, settings Settings, options provider.Options) provider.Provider {
	s := &source{l, provider.NewClient(options), settings.URL}
	s.client.Header.Set("Accept", "application/xml, text/xml")
	return provider.Provider{Source: s}
}

func (s *source) Name() string { return s.name }

func (s *source) BatchSize() int { return s.batchSize }

func (s *source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.batchSize, s.lookUp)
}

// lookUp passes over records of other books without an error. A query also finds the editions that merely mention an ISBN.
func (s *source) lookUp(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	query := s.request(isbns)
	query.Set("operation", "searchRetrieve")
	got, err := s.client.Do(ctx, provider.Request{Method: http.MethodGet, URL: s.url + "?" + query.Encode()})
	if statusErr := provider.AsStatusError(err); statusErr.Status == http.StatusForbidden || statusErr.Status == http.StatusUnauthorized {
		err = statusErr.WithMessage(lang.M("sru.blocked", "Status", statusErr.Summary)) // the usual message blames a key
	}
	if err != nil {
		return nil, err
	}
	reply, err := parseReply(got.Body)
	if err != nil {
		return nil, err
	}
	answers, missingErr := provider.Answers{}, error(nil)
	if *reply.Found > len(reply.Records) {
		missingErr = lang.Error("sru.incomplete", "Found", *reply.Found, "Sent", len(reply.Records))
	}
	for _, r := range reply.Records {
		if r.Problem != nil {
			missingErr = r.Problem.error()
		}
		for _, isbn := range provider.Intersect(isbns, s.isbns(r)) {
			if earlier, ok := answers[isbn]; !ok || earlier.Err != nil {
				answers[isbn] = provider.DetailsAnswer(isbn, parse.CleanDetails(s.details(r)))
			}
		}
	}
	return answers.FailMissing(isbns, missingErr), nil
}

// reply is a searchRetrieveResponse. Its fields match in any namespace.
type reply struct {
	Found    *int         `xml:"numberOfRecords"`
	Records  []record     `xml:"records>record"`
	Problems []diagnostic `xml:"diagnostics>diagnostic"`
}

// diagnostic is an error, which SRU sends with the status 200.
type diagnostic struct {
	URI     string `xml:"uri"`
	Message string `xml:"message"`
	Details string `xml:"details"`
}

func (d diagnostic) error() error {
	return lang.Error("reply_error.reported", "Detail", provider.NoticeExcerpt(cmp.Or(d.Message, d.URI)+" "+d.Details))
}

// nothingAtPosition is the diagnostic "First record position out of range", which some servers add to an empty result.
const nothingAtPosition = "info:srw/diagnostic/1/61"

func parseReply(body []byte) (reply, error) {
	var r reply
	decoder := xml.NewDecoder(bytes.NewReader(body))
	decoder.CharsetReader = charset.NewReaderLabel
	err := decoder.Decode(&r)
	r.Problems = slices.DeleteFunc(r.Problems, func(d diagnostic) bool { return d.URI == nothingAtPosition })
	switch {
	case len(r.Problems) > 0:
		return r, r.Problems[0].error()
	case err != nil || r.Found == nil:
		return r, lang.Error("sru.not_sru")
	}
	return r, nil
}
