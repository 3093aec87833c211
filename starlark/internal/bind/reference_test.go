package bind

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
)

func TestEveryBuiltinIsInTheReferenceAndFrozen(t *testing.T) {
	repo := testenv.At(t, testenv.Repo(""))
	reference := repo.Read("docs/reference.md")
	var entries []string
	for _, heading := range regexp.MustCompile(`(?m)^### (.*)$`).FindAllStringSubmatch(reference, -1) {
		entries = append(entries, strings.Split(heading[1], ", ")...)
	}
	var frozen string
	for _, contents := range testenv.At(t, testenv.Repo("testdata/frozen")).Snapshot() {
		frozen += contents
	}

	var names []string
	for name, v := range Predeclared() {
		if module, ok := v.(instrument.Module); ok && name != "json" {
			for member := range module.Members {
				names = append(names, name+"."+member)
			}
		} else if !starlark.Universe.Has(name) && name[0] != '$' {
			names = append(names, name)
		}
	}
	s := &Session{}
	adapterContext, _ := s.adapterContext(nil).(*object)
	for _, member := range adapterContext.AttrNames() {
		names = append(names, "ctx."+member)
	}
	for _, name := range names {
		assert.Contains(t, entries, name)
		if !strings.Contains(frozen, name) {
			t.Errorf("no frozen workspace uses %s", name)
		}
	}

	artifactsContext, _ := s.artifactsContext(nil).(*object)
	for _, member := range artifactsContext.AttrNames() {
		assert.Contains(t, reference, "`ctx."+member)
	}
	tree := element.NewTree(nil)
	properties := slices.Concat(tree.PropertyNames(model.SetType, nil), tree.PropertyNames(model.SourceSetType, nil), tree.PropertyNames(model.SlotType, nil))
	for _, name := range slices.AppendSeq(properties, maps.Keys(members)) {
		assert.Regexp(t, "`[se]?\\.?"+name+"[`(]", reference)
	}
}
