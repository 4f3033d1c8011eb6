package page

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"html"
	"regexp"
	"strings"
	"testing"
)

func TestNamesStayTextAndNothingIsLoaded(t *testing.T) {
	const name = `</script></title><img src="x"><!-- '&`
	section := Section{Title: name, Items: []Item{{name, name, name, name, name, name}}, Notes: []string{name}}
	p := Page{Title: name, Headline: name, Sections: []Section{section}, About: []Section{section}, Data: Data{Bases: []Base{{Name: name}}}}
	var out bytes.Buffer
	if err := p.Write(&out); err != nil {
		t.Fatal(err)
	}
	page := out.String()
	if found := regexp.MustCompile(`<img|<link|<!--|\bsrc="|\bhref=|url\(|@import|https?:`).FindString(page); found != "" {
		t.Errorf("the page holds %q", found)
	}

	scripts := regexp.MustCompile(`(?s)<script[^>]*>(.*?)</script>`).FindAllStringSubmatch(page, -1)
	var data Data
	if len(scripts) != 2 || json.Unmarshal([]byte(scripts[0][1]), &data) != nil || data.Bases[0].Name != name {
		t.Fatalf("%d scripts, and the data reads back as %+v", len(scripts), data)
	}
	hash := sha256.Sum256([]byte(scripts[1][1]))
	if !strings.Contains(html.UnescapeString(page), "script-src 'sha256-"+base64.StdEncoding.EncodeToString(hash[:])+"'") {
		t.Error("the page's own policy would stop its script")
	}
}
