package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"
)

// startProfiles opens the files of -cpuprofile and -memprofile. The returned
// function completes them.
func (in *invocation) startProfiles() (stop func() error, err error) {
	var cpu, memory *os.File
	create := func(flag, name string) (f *os.File) {
		if name != "" && err == nil {
			if f, err = os.Create(absolute(in.baseDir(), name)); err != nil {
				err = fmt.Errorf("-%s: %w", flag, err)
			}
		}
		return f
	}
	cpu, memory = create("cpuprofile", in.cpuProfile), create("memprofile", in.memProfile)
	if memory == nil && in.StopSampling != nil {
		in.StopSampling()
	}
	if err == nil && cpu != nil {
		err = pprof.StartCPUProfile(cpu)
	}
	return func() (err error) {
		if cpu != nil {
			pprof.StopCPUProfile()
			err = cpu.Close()
		}
		if memory != nil {
			runtime.GC() // the profile is as of the last collection
			err = errors.Join(err, pprof.Lookup("allocs").WriteTo(memory, 0), memory.Close())
		}
		return err
	}, err
}
