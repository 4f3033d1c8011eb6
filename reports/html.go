package reports

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/reports/internal/page"
)

// How much of each list stands beside the map. The tables have all of it.
const (
	pageTanks = 8
	pageLinks = 5
)

var pageLevels = map[severity]string{fine: "fine", warning: "warning", alarm: "alarm"}

// WriteHTML writes the plan as one web page that loads nothing: what falls short and why, a map of
// the flows, and the tables.
func (r *Report) WriteHTML(w io.Writer) error {
	v := r.view()
	headline, level := v.headline()
	p := page.Page{Title: v.title(), Headline: headline, Level: pageLevels[level], Data: v.pageData(),
		Sections: []page.Section{v.pageBreaches(), v.pageTroubles(), v.pageMoney(), v.pageBottlenecks()},
		About:    v.pageAbout()}
	return p.Write(w)
}

func (v *view) pageBreaches() page.Section {
	section := page.Section{Title: v.say("Broken rules", "Regras violadas")}
	if v.Edit != nil {
		for _, b := range v.Edit.Breaches {
			section.Items = append(section.Items, page.Item{Text: v.breach(b), Level: pageLevels[alarm]})
		}
	}
	return section
}

// pageTroubles gives the cause once for tanks in a row that share it.
func (v *view) pageTroubles() page.Section {
	section := page.Section{Title: v.say("What falls short, and why", "O que sai da faixa, e por quê")}
	for i, t := range v.troubles {
		if i == pageTanks {
			section.Notes = []string{v.more(len(v.troubles)-i) + v.say("; the Stocks table explains each", "; a tabela de estoques explica cada um")}
			break
		}
		item := page.Item{Label: v.tankName(t.Tank), Text: v.howFar(t.Account), Note: v.why(t),
			Level: pageLevels[stateSeverity(t.State)], Focus: fmt.Sprint("base ", v.network.Tanks[t.Tank].Base)}
		if i > 0 && section.Items[i-1].Note == item.Note {
			section.Items[i-1].Note = ""
		}
		section.Items = append(section.Items, item)
	}
	return section
}

func (v *view) pageAmounts(title string, amounts [3]amount) page.Section {
	section := page.Section{Title: title}
	for _, a := range amounts {
		section.Items = append(section.Items, page.Item{Label: a.label, Figure: v.money(a.value), Note: a.note})
	}
	return section
}

func (v *view) pageMoney() page.Section {
	section := v.pageAmounts(v.say("Cost", "Custo"), v.amounts())
	section.Notes = v.proof()
	return section
}

func (v *view) pageBottlenecks() page.Section {
	section := page.Section{Title: v.say("Bottlenecks, by what one more hour saves", "Gargalos, pelo que uma hora a mais poupa"),
		Notes: []string{v.estimatesNote()}}
	links := v.bottlenecks()
	for _, link := range links[:min(len(links), pageLinks)] {
		item := page.Item{Label: v.network.Links[link].Name, Level: pageLevels[v.linkSeverity(link)], Focus: fmt.Sprint("link ", link),
			Note: v.say("%s occupied: %s of %s", "%s ocupado: %s de %s", v.occupation(link),
				v.hours(v.plan.Links[link].Hours), v.hours(v.network.Links[link].Hours))}
		if value := v.hourValue(link); value > 0 {
			item.Figure = v.money(roughly(value))
		}
		section.Items = append(section.Items, item)
	}
	if len(links) > pageLinks {
		section.Notes = append([]string{v.more(len(links) - pageLinks)}, section.Notes...)
	}
	return section
}

func (v *view) pageAbout() []page.Section {
	costs := func(title string, totals []domain.Total) page.Section {
		section := page.Section{Title: title}
		for _, t := range totals {
			if t.Name == "" && len(totals) == 1 {
				break // the inputs name no owners
			}
			section.Items = append(section.Items, page.Item{Label: cmp.Or(t.Name, "—"), Figure: v.money(t.Cost), Note: v.volume(t.Volume)})
		}
		return section
	}
	facts := func(title string, facts []fact) page.Section {
		section := page.Section{Title: title}
		for _, f := range facts {
			figure := fmt.Sprint(f.value)
			if x, ok := f.value.(float64); ok {
				figure = v.figure(x)
			}
			section.Items = append(section.Items, page.Item{Label: f.label, Figure: figure, Note: f.note})
		}
		return section
	}
	inputs := page.Section{Title: v.say("Inputs", "Entradas"), Notes: v.Notes}
	for _, source := range append(slices.Clip(v.Inputs), v.EditedIn) {
		if source.Path != "" {
			inputs.Items = append(inputs.Items, page.Item{Label: source.Path, Note: "SHA-256 " + source.SHA256})
		}
	}
	totals := v.plan.Totals()
	return []page.Section{
		costs(v.say("Transport cost by product", "Custo de transporte por produto"), totals.ByProduct),
		costs(v.say("Transport cost by owner", "Custo de transporte por empresa"), totals.ByOwner),
		v.pageAmounts(v.say("Penalties", "Penalidades"), v.penalties()),
		facts(v.say("Settings and weights", "Parâmetros e pesos"), v.settings()),
		facts(v.say("Method", "Método"), v.method()),
		inputs,
	}
}
