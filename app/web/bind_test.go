package web_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

type sampleForm struct {
	Title    string            `form:"title"`
	Intro    string            `form:"intro,multiline"`
	Password string            `form:"password,raw"`
	Emptied  *string           `form:"emptied"`
	Absent   *string           `form:"absent"`
	Refresh  bool              `form:"refresh"`
	Version  int               `form:"version"`
	ISBNs    []string          `form:"isbn"`
	Notes    map[string]string `form:"note-*,multiline"`
	Internal string
}

func (f *sampleForm) Validate() models.FieldErrors {
	errs := models.FieldErrors{}
	errs.Limit("title", lang.M("field.title"), f.Title, 5)
	return errs
}

func TestBind(t *testing.T) {
	sent := url.Values{
		"title": {" A \n title ", "a second"}, "intro": {" One\r\ntwo\x00 "}, "password": {" as typed "}, "emptied": {""}, "refresh": {"now"},
		"version": {"seven"}, "isbn": {"1", "2,3"}, "note-1": {" A note "}, "Internal": {"set by a stranger"}, "": {"unnamed"},
	}
	request := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(sent.Encode()))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	c := echo.New().NewContext(request, httptest.NewRecorder())
	rig.Check(t, web.ReadForm(c, web.FormLimits{Text: 1 << 10}))

	var form sampleForm
	errs := web.Bind(c, &form)

	want := sampleForm{
		Title: "A title", Intro: "One\ntwo", Password: " as typed ", Emptied: new(""), Refresh: true,
		ISBNs: []string{"1", "2,3"}, Notes: map[string]string{"1": "A note"},
	}
	if !reflect.DeepEqual(form, want) {
		t.Errorf("got %+v, want %+v", form, want)
	}
	rig.Equal(t, "errors", fmt.Sprint(errs), "map[title:The title has 7 characters; the limit is 5. version:That value cannot be read.]")
}
