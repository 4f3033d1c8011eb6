// Package page puts a report's words and figures into one HTML file that loads nothing.
//
// What a reader needs first is plain HTML, so it shows in a mail preview too. The scripts draw the
// map and the tables from [Data], and only ever set users' names as text.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
)

//go:embed page.html page.css *.js
var assets embed.FS

// scripts share one scope, in this order.
var scripts = []string{"common.js", "details.js", "labels.js", "draw.js", "map.js", "tables.js", "main.js"}

// Page is a whole report. A level is "fine", "warning" or "alarm".
type Page struct {
	Title           string
	Headline, Level string
	Sections        []Section // beside the map
	About           []Section // in the last tab
	Data            Data
}

// Section is a titled list.
type Section struct {
	Title string
	Items []Item
	Notes []string
}

// Item is a line of a section.
type Item struct {
	Label, Figure string
	Text, Note    string
	Level         string
	Focus         string // what a click shows on the map: "base 3" or "link 7"
}

// Data is what the scripts read; common.js describes it for them.
type Data struct {
	Locale    string            `json:"locale"`
	Words     map[string]string `json:"words"`
	Limit     float64           `json:"limit"`
	ToScale   bool              `json:"toScale"`
	Products  []string          `json:"products"`
	Bases     []Base            `json:"bases"`
	Links     []Link            `json:"links"`
	Movements []Movement        `json:"movements"`
	Tanks     []Tank            `json:"tanks"`
}

// Base has two places, with y downwards: in the schematic, and to scale.
type Base struct {
	Name   string        `json:"name"`
	Kind   string        `json:"kind"`
	Owner  string        `json:"owner"`
	Places [2][2]float32 `json:"places"`
}

// Link is a pipeline or, with From below 0, a pier.
type Link struct {
	Name       string  `json:"name"`
	Owner      string  `json:"owner"`
	From       int     `json:"from"`
	To         int     `json:"to"`
	Foreign    bool    `json:"foreign,omitempty"`
	Available  float64 `json:"available"`
	Hours      float64 `json:"hours"`
	Occupation float64 `json:"occupation"`
	Cost       float64 `json:"cost"`
	HourValue  float64 `json:"hourValue,omitempty"`
	State      string  `json:"state"`
	Level      string  `json:"level"`
}

// Movement is a flow the way it runs.
type Movement struct {
	Link    int     `json:"link"`
	Product int     `json:"product"`
	From    int     `json:"from"`
	To      int     `json:"to"`
	Volume  float64 `json:"volume"`
	Hours   float64 `json:"hours"`
	Tariff  float64 `json:"tariff"`
	Cost    float64 `json:"cost"`
}

// Tank is one product's week at one base.
type Tank struct {
	Base         int      `json:"base"`
	Product      int      `json:"product"`
	Opening      float64  `json:"opening"`
	Production   float64  `json:"production"`
	Demand       float64  `json:"demand"`
	Received     float64  `json:"received"`
	Sent         float64  `json:"sent"`
	Closing      float64  `json:"closing"`
	Min          float64  `json:"min"`
	Max          float64  `json:"max"`
	Capacity     float64  `json:"capacity"`
	MarginalCost *float64 `json:"marginalCost,omitempty"`
	State        string   `json:"state"`
	Level        string   `json:"level"`
	HowFar       string   `json:"howFar,omitempty"`
	Why          string   `json:"why,omitempty"`
}

// Write writes the page. Its content security policy lets the browser run this one script, and fetch nothing.
func (p *Page) Write(w io.Writer) error {
	layout, err := template.ParseFS(assets, "page.html")
	if err != nil {
		return err
	}
	style, err := assets.ReadFile("page.css")
	if err != nil {
		return err
	}
	script := []byte("'use strict';\n")
	for _, name := range scripts {
		part, err := assets.ReadFile(name)
		if err != nil {
			return err
		}
		script = append(script, part...)
	}
	// A browser hashes the script with its line ends made Unix, whatever a checkout made of them.
	script = bytes.ReplaceAll(script, []byte("\r"), nil)
	hash := sha256.Sum256(script)
	return layout.Execute(w, struct {
		*Page
		Style      template.CSS
		Script     template.JS
		ScriptHash string
	}{p, template.CSS(style), template.JS(script), base64.StdEncoding.EncodeToString(hash[:])})
}
