package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const modulePath = "github.com/pipeplan/pipeplan/"

// layers are the top folders. Each may import only itself and those after it.
var layers = []string{"cmd", "importers", "reports", "model", "domain", "solver"}

func TestImportsPointOneWay(t *testing.T) {
	root, checked := inRepository(t), 0
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && path != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		from, _, _ := strings.Cut(path, "/")
		if !slices.Contains(layers, from) {
			t.Errorf("%s is in none of the layers %q", path, layers)
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, path), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), modulePath); ours {
				checked++
				to, _, _ := strings.Cut(imported, "/")
				if slices.Index(layers, to) < slices.Index(layers, from) || from == "domain" && to == "solver" {
					t.Errorf("%s must not import %s", path, imported)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}

func TestAnotherModulePlansThroughTheExportedAPI(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/outside")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOWORK", filepath.Join(folder, "go.work"))
	t.Setenv("GOFLAGS", "-buildvcs=false")
	mustRun(t, folder, "go", "mod", "init", "example.com/outside")
	mustRun(t, folder, "go", "work", "init", ".", inRepository(t))
	printed := string(mustRun(t, folder, "go", "run", ".", inExample(t, "saopaulo.xlsx")))

	as, withOutage, _ := strings.Cut(printed, "\n")
	if want := "optimal 7641800 true"; as != want {
		t.Errorf("the week as read: got %q, want %q", as, want)
	}
	want := headOf(t, mustRun(t, "", "pipeplan", "plan", inExample(t, "saopaulo.xlsx"), inExample(t, "outage"), "--gap", "0", "--json", "-"))
	if got := headOf(t, []byte(withOutage)); got != want {
		t.Errorf("the week as changed in Go: got %+v, want %+v", got, want)
	}
}
