package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/variants"
)

const (
	pageWidth   = 80
	columnWidth = 32
	gutter      = 3
)

// A Table has a row for each layer and a column for each variant.
type Table struct {
	Variants []string
	Rows     []Row
}

// A Row is one layer.
type Row struct {
	Layer string
	Cells []Cell
}

// A Cell is a compile unit. Its Label is "" where the variant lacks the layer.
type Cell struct {
	Label, Files, Roles string
	// SameAs names the unit that is built in its place, if any.
	SameAs string

	count int
}

func (p Package) table() Table {
	view := p.Model.View()
	t := Table{Variants: view.Variants()}
	for _, layer := range view.Layers() {
		row := Row{layer, make([]Cell, len(t.Variants))}
		for i, variant := range t.Variants {
			if s := p.Model.SourceSet(variants.Unit{Variant: variant, Layer: layer}); s != nil {
				count := len(p.filesOf(s.Element))
				row.Cells[i] = Cell{
					Label: p.label(s.Name()), Files: spell.Count(count, "file"), Roles: strings.Join(view.RolesOf(s.Unit), ", "),
					SameAs: p.Disk.Linked().Shared[s.Name()], count: count,
				}
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// A column is the lines of each of its cells, the heading first.
type column struct {
	cells [][]string
	width int
}

func (c *column) add(texts ...string) {
	var lines []string
	for _, text := range texts {
		lines = append(lines, wrap(text, columnWidth)...)
	}
	for _, line := range lines {
		c.width = max(c.width, utf8.RuneCountInString(line))
	}
	c.cells = append(c.cells, lines)
}

// text writes the table with a column for each variant, if that fits the page, and otherwise a line for each.
func (t Table) text(b *strings.Builder, style Style) {
	columns := t.byVariant()
	width := -gutter
	for _, c := range columns {
		width += gutter + c.width
	}
	if width <= pageWidth {
		writeBands(b, columns, style)
		return
	}
	t.compact(b, style)
}

func (t Table) byVariant() []column {
	columns := make([]column, 1+len(t.Variants))
	columns[0].add("layer")
	for i, variant := range t.Variants {
		columns[1+i].add(variant)
	}
	for _, row := range t.Rows {
		columns[0].add(row.Layer)
		for i, cell := range row.Cells {
			switch c := &columns[1+i]; {
			case cell.Label == "":
				c.add("-")
			case cell.SameAs != "":
				c.add("= "+cell.SameAs, cell.Roles)
			default:
				c.add(cell.Files, cell.Roles)
			}
		}
	}
	return columns
}

// compact has a line for each variant, and says only once which roles a layer serves.
func (t Table) compact(b *strings.Builder, style Style) {
	columns := make([]column, 1+len(t.Rows))
	columns[0].add("variant")
	for _, variant := range t.Variants {
		columns[0].add(variant)
	}
	legend := "Numbers count files."
	layersByRoles := map[string][]string{}
	for i, row := range t.Rows {
		columns[1+i].add(row.Layer)
		var roles []string
		for _, cell := range row.Cells {
			columns[1+i].add(cell.brief())
			if cell.SameAs != "" {
				legend = "Numbers count files, and = marks a unit that is shared."
			}
			if cell.Label != "" && !slices.Contains(roles, cell.Roles) {
				roles = append(roles, cell.Roles)
			}
		}
		served := cmp.Or(strings.Join(roles, "; or "), "no role")
		layersByRoles[served] = append(layersByRoles[served], row.Layer)
	}
	writeBands(b, columns, style)
	b.WriteString("\n" + style.faint(legend) + "\n")
	for _, roles := range slices.Sorted(maps.Keys(layersByRoles)) {
		line := "For " + roles + ": " + strings.Join(layersByRoles[roles], ", ") + "."
		b.WriteString(style.faint(strings.Join(wrap(line, pageWidth), "\n")) + "\n")
	}
}

func (c Cell) brief() string {
	switch {
	case c.Label == "":
		return "-"
	case c.SameAs != "":
		return "=" + strconv.Itoa(c.count)
	}
	return strconv.Itoa(c.count)
}

// writeBands writes columns in as many bands as the page needs, each after the first column.
func writeBands(b *strings.Builder, columns []column, style Style) {
	heads, columns := columns[0], columns[1:]
	for len(columns) > 0 {
		band, width := []column{heads}, heads.width
		for len(columns) > 0 && width+gutter+columns[0].width <= pageWidth {
			band = append(band, columns[0])
			width += gutter + columns[0].width
			columns = columns[1:]
		}
		b.WriteString("\n")
		for row := range heads.cells {
			writeRow(b, band, row, style)
		}
	}
}

func writeRow(b *strings.Builder, band []column, row int, style Style) {
	for n := 0; ; n++ {
		var line strings.Builder
		for i, c := range band {
			text := ""
			if n < len(c.cells[row]) {
				text = c.cells[row][n]
			}
			padding := strings.Repeat(" ", c.width+gutter-utf8.RuneCountInString(text))
			if row == 0 || i == 0 {
				text = style.bold(text)
			} else if n > 0 {
				text = style.faint(text)
			}
			line.WriteString(text + padding)
		}
		text := strings.TrimRight(line.String(), " ")
		if text == "" {
			return
		}
		b.WriteString(text + "\n")
	}
}

// wrap breaks text into lines of at most width characters, at spaces where it can.
func wrap(text string, width int) []string {
	var lines []string
	runes := []rune(text)
	for len(runes) > width {
		end := width
		for end > 0 && runes[end] != ' ' {
			end--
		}
		if end == 0 {
			lines, runes = append(lines, string(runes[:width])), runes[width:]
		} else {
			lines, runes = append(lines, string(runes[:end])), runes[end+1:]
		}
	}
	return append(lines, string(runes))
}
