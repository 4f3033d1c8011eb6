package layers_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
)

// largeScenario has 8 products, and three pipelines for two bases. With 1,000 bases, it has some 25,000 rows.
func largeScenario(bases int) *domain.Scenario {
	s := &domain.Scenario{Settings: domain.DefaultSettings()}
	for i := range 8 {
		s.Products = append(s.Products, domain.Product{Name: fmt.Sprint("product ", i)})
	}
	for i := range bases {
		base := domain.Base{Name: fmt.Sprint("B", i), Kind: "terminal", Owner: "carrier", Latitude: new(-float64(i%9000) / 100), Longitude: new(float64(i%1800) / 10)}
		s.Bases = append(s.Bases, base)
		for j, product := range s.Products {
			s.Balances = append(s.Balances, domain.Balance{Base: base.Name, Product: product.Name,
				Production: float64(i % 3 * 9000), Demand: float64(8000 + i%977 + j), OpeningStock: float64(20000 + i), Capacity: 60000})
		}
	}
	for i := range bases * 3 / 2 {
		link := domain.Pipeline{Name: fmt.Sprint("P", i), From: s.Bases[i%bases].Name, To: s.Bases[(i+1+i/bases*6)%bases].Name, Availability: new(0.95)}
		s.Pipelines, s.Tariffs = append(s.Pipelines, link), append(s.Tariffs, domain.Tariff{Link: link.Name, Tariff: float64(50+i%300) / 10})
		for j, product := range s.Products {
			s.Flowrates = append(s.Flowrates, domain.Flowrate{Link: link.Name, Product: product.Name, ForwardRate: float64(400 + i%600 + j), ReverseRate: float64(i % 2 * 300)})
		}
	}
	return s
}

func asFolder(b *testing.B, s *domain.Scenario) string {
	csv, err := importers.ScenarioCSV(s)
	must(b, err)
	return writeFolder(b, csv)
}

// asWorkbook merges each base's cells in the balances, which must not make reading quadratic.
func asWorkbook(b *testing.B, s *domain.Scenario) string {
	var workbook bytes.Buffer
	must(b, importers.WriteTemplate(&workbook, s, "en"))
	var merges strings.Builder
	for i := range s.Bases {
		fmt.Fprintf(&merges, `<mergeCell ref="A%d:A%d"/>`, 2+8*i, 9+8*i)
	}
	plain := filepath.Join(writeFolder(b, map[string][]byte{"week.xlsx": workbook.Bytes()}), "week.xlsx")
	merged := repack(b, plain, func(_, content string) string {
		if !strings.Contains(content, "opening_stock (") {
			return content
		}
		return strings.Replace(content, "</sheetData>", "</sheetData><mergeCells>"+merges.String()+"</mergeCells>", 1)
	})
	return filepath.Join(writeFolder(b, map[string][]byte{"week.xlsx": merged}), "week.xlsx")
}

// BenchmarkReadScenario reads and validates a network, and one ten times as large. It reports the second's
// time and allocated memory as multiples of the first's, which are 10 where reading is linear.
func BenchmarkReadScenario(b *testing.B) {
	for _, form := range []struct {
		name string
		save func(*testing.B, *domain.Scenario) string
	}{{"csv", asFolder}, {"xlsx", asWorkbook}} {
		var smallTime, smallMemory float64
		for _, bases := range []int{1000, 10000} {
			b.Run(fmt.Sprintf("%s/%dx8", form.name, bases), func(b *testing.B) {
				paths := []string{form.save(b, largeScenario(bases))}
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				b.ReportAllocs()
				for b.Loop() {
					in, err := importers.ReadScenario(paths, importers.ScenarioOptions{})
					must(b, err)
					in.Warnings()
				}
				runtime.ReadMemStats(&after)
				time, memory := b.Elapsed().Seconds()/float64(b.N), float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)
				if bases == 1000 {
					smallTime, smallMemory = time, memory
				} else if smallTime > 0 {
					b.ReportMetric(time/smallTime, "x-time")
					b.ReportMetric(memory/smallMemory, "x-memory")
				}
			})
		}
	}
}

func BenchmarkReadExample(b *testing.B) {
	for _, name := range []string{"csv", "saopaulo.xlsx"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				read(b, filepath.Join(example, name)).Warnings()
			}
		})
	}
}
