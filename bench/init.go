//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// initFrom times init on a CMake project, and on one of ten times the size. With compile_commands.json, all the time is init's own.
func (b *bench) initFrom() error {
	var jobs []job
	for _, files := range []int{b.packages / 2, 5 * b.packages} {
		root := filepath.Join(b.dir, fmt.Sprint("cmake", files))
		if err := writeAll(root, cmakeProject(files)); err != nil {
			return err
		}
		configure := job{dir: root, argv: []string{"cmake", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"}}
		if _, _, err := configure.run(); err != nil {
			return err
		}
		for _, from := range []string{"build", "build/compile_commands.json"} {
			reading := b.job(root, "vsgen", "init", "-mode=print", "-from", from)
			reading.reports = true
			jobs = append(jobs, reading)
		}
	}
	s, err := inTurn(b.runs, jobs...)
	if err != nil {
		return err
	}
	heading("init -from", fmt.Sprint(b.packages/2, " files"), fmt.Sprint(5*b.packages, " files"), "Ratio")
	row("a build directory, with CMake's own run", s[0].String(), s[2].String(), ratio(s[2], s[0]))
	row("compile_commands.json", s[1].String(), s[3].String(), ratio(s[3], s[1]))
	return nil
}

// cmakeProject has libraries of 20 sources, 25 headers and 5 tests each. Each library links one that comes before it.
func cmakeProject(files int) map[string]string {
	all := map[string]string{}
	var top strings.Builder
	top.WriteString("cmake_minimum_required(VERSION 3.17)\nproject(large C)\nenable_testing()\n")
	for i := range files / 50 {
		dir := fmt.Sprint("lib", i)
		fmt.Fprintf(&top, "add_subdirectory(%s)\n", dir)
		below, link := "", ""
		if i > 0 {
			below, link = fmt.Sprintf("#include <lib%d/h0.h>\n", i/4), fmt.Sprintf("target_link_libraries(%s lib%d)\n", dir, i/4)
		}
		for j := range 25 {
			include := fmt.Sprintf("#include <%s/h%d.h>\n", dir, j)
			all[fmt.Sprintf("%s/include/%[1]s/h%d.h", dir, j)] = below + fmt.Sprintf("int f%d_%d(void);\n", i, j)
			if j < 20 {
				all[fmt.Sprintf("%s/src/s%d.c", dir, j)] = include + fmt.Sprintf("int f%d_%d(void) { return 0; }\n", i, j)
			} else {
				all[fmt.Sprintf("%s/tests/t%d.c", dir, j)] = include + "int main(void) { return 0; }\n"
			}
		}
		all[dir+"/CMakeLists.txt"] = fmt.Sprintf(`file(GLOB sources src/*.c)
add_library(%s ${sources})
target_include_directories(%[1]s PUBLIC include)
%sforeach(j RANGE 20 24)
  add_executable(%[1]s_t${j} tests/t${j}.c)
  target_link_libraries(%[1]s_t${j} %[1]s)
  add_test(NAME %[1]s_t${j} COMMAND %[1]s_t${j})
endforeach()
`, dir, link)
	}
	all["CMakeLists.txt"] = top.String()
	return all
}
