package rig

import (
	"bytes"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"
)

// Form is a page's form, filled in as the page has it.
type Form struct {
	Fields url.Values
	files  map[string][]byte
	form   *goquery.Selection
	client *Client
}

// Form finds the first form that a selector matches.
func (p *Page) Form(selector string) *Form {
	p.client.t.Helper()
	f := &Form{url.Values{}, map[string][]byte{}, p.Find(selector).First(), p.client}
	if f.form.Length() == 0 {
		p.client.t.Fatalf("%s has no form %s: %.600s", p.Path, selector, p.Words("main"))
	}
	for _, field := range f.form.Find("input:not([type=file]):not([type=checkbox]):not([type=radio]), input[checked], textarea, select").EachIter() {
		value := field.AttrOr("value", field.Text())
		if field.Is("select") {
			value = field.Find("[selected]").AttrOr("value", field.Find("option").AttrOr("value", ""))
		}
		f.Fields.Add(field.AttrOr("name", ""), value)
	}
	return f
}

// Fill types into fields, given as names and values. The form must have them.
func (f *Form) Fill(namesAndValues ...string) *Form {
	f.client.t.Helper()
	for i := 0; i < len(namesAndValues); i += 2 {
		if f.form.Find("[name='"+namesAndValues[i]+"']").Length() == 0 {
			f.client.t.Fatalf("the form has no field %s", namesAndValues[i])
		}
		f.Fields.Set(namesAndValues[i], namesAndValues[i+1])
	}
	return f
}

// Untick clears the boxes with a name.
func (f *Form) Untick(name string) *Form {
	f.Fields.Del(name)
	return f
}

// Attach chooses a file.
func (f *Form) Attach(name string, content []byte) *Form {
	f.files[name] = content
	return f
}

// Press sends the form by the button with a value or, for "", by its first.
func (f *Form) Press(value string) *Page {
	t := f.client.t
	t.Helper()
	button := f.form.Find("button").AddSelection(f.form.Closest("body").Find("button[form='" + f.form.AttrOr("id", "-") + "']"))
	if value != "" {
		button = button.Filter("[value='" + value + "']")
	}
	if button.Length() == 0 {
		t.Fatalf("the form has no button %q", value)
	}
	fields := url.Values{}
	if name, named := button.Attr("name"); named {
		fields.Set(name, button.AttrOr("value", ""))
	}
	for name, values := range f.Fields {
		fields[name] = values
	}
	address := f.form.AttrOr("action", "")
	if !strings.HasPrefix(f.form.AttrOr("enctype", ""), "multipart") {
		return f.client.Post(address, fields)
	}
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for name, content := range f.files {
		file, err := parts.CreateFormFile(name, "upload")
		Check(t, err)
		_, err = file.Write(content)
		Check(t, err)
	}
	for name, values := range fields {
		for _, value := range values {
			Check(t, parts.WriteField(name, strings.ReplaceAll(value, "\n", "\r\n")))
		}
	}
	Check(t, parts.Close())
	return f.client.Send(http.MethodPost, address, http.Header{"Content-Type": {parts.FormDataContentType()}}, body.Bytes())
}
