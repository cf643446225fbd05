package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
)

// Listing is what a controller has at its top level.
type Listing struct {
	Jobs  []Item
	Views []Item
}

// List reads the fields that tree selects. A reply without a list of jobs is an
// error, so that it is never taken for an empty controller.
func (c *Client) List(ctx context.Context, tree string) (Listing, error) {
	var present Listing
	var malformed error
	_, err := c.fetch(ctx, request{
		method: http.MethodGet,
		path:   apiPath("", tree),
		stream: func(body io.Reader) { present, malformed = decodeListing(body) },
	})

	switch {
	case err != nil:
	case malformed != nil:
		err = c.notJSON()
	case present.Jobs == nil:
		err = fmt.Errorf("the reply has no list of jobs; is %s the controller's URL?", c.url)
	default:
		return present, nil
	}
	return Listing{}, fmt.Errorf("listing the jobs of %s: %w", c.url, err)
}

var errMalformed = errors.New("the listing is malformed")

// decodeListing reads one item at a time, since the text of a large farm's listing has tens of megabytes.
func decodeListing(body io.Reader) (Listing, error) {
	decoder := json.NewDecoder(body)
	if !skip(decoder, '{') {
		return Listing{}, errMalformed
	}

	var present Listing
	for decoder.More() {
		key, err := decoder.Token()
		switch {
		case err != nil:
		case key == "jobs":
			present.Jobs, err = decodeItems(decoder)
		case key == "views":
			present.Views, err = decodeItems(decoder)
		default:
			err = decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return Listing{}, err
		}
	}

	if !skip(decoder, '}') {
		return Listing{}, errMalformed
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return Listing{}, errMalformed
	}
	return present, nil
}

// decodeItems reads a list. It returns nil only for null.
func decodeItems(decoder *json.Decoder) ([]Item, error) {
	start, err := decoder.Token()
	if err != nil || start == nil {
		return nil, err
	}
	if start != json.Delim('[') {
		return nil, errMalformed
	}

	items := []Item{}
	for decoder.More() {
		var next Item
		if err := decoder.Decode(&next); err != nil {
			return nil, err
		}
		items = append(items, next)
	}
	if !skip(decoder, ']') {
		return nil, errMalformed
	}
	return items, nil
}

// skip reads a token, and reports whether it is the given bracket.
func skip(decoder *json.Decoder, bracket json.Delim) bool {
	token, err := decoder.Token()
	return err == nil && token == bracket
}
