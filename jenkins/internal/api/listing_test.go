package api

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const wholeListing = `{"_class":"hudson.model.Hudson","other":{"jobs":[1]},` +
	`"jobs":[{"name":"a","disabled":true},{"name":"b"}],"views":[{"name":"all"}]}`

func TestOnlyAWholeListingIsRead(t *testing.T) {
	present, err := decodeListing(strings.NewReader(wholeListing + "\n"))
	if err != nil || len(present.Jobs) != 2 || !present.Jobs[0].Disabled || present.Views[0].Name != "all" {
		t.Fatalf("got %+v and %v", present, err)
	}

	broken := []string{wholeListing + "x", wholeListing + "{}", `[]`, `{"jobs":{}}`, `{"jobs":[1]}`, `<html>`}
	for length := range len(wholeListing) {
		broken = append(broken, wholeListing[:length])
	}
	for _, text := range broken {
		if present, err := decodeListing(strings.NewReader(text)); err == nil {
			t.Errorf("%s is read as %+v", text, present)
		}
	}
}

func TestAListingThatBreaksOffIsReadAgain(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(len(wholeListing)))
		text := wholeListing
		if requests.Add(1) == 1 {
			text, _, _ = strings.Cut(text, `,{"name":"b"}`)
		}
		fmt.Fprint(w, text)
	}))
	defer server.Close()

	client, err := New(server.URL, Options{Pause: time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	present, err := client.List(t.Context(), "jobs[name]")
	if err != nil || len(present.Jobs) != 2 || requests.Load() != 2 {
		t.Errorf("got %+v and %v in %d requests", present, err, requests.Load())
	}
}
