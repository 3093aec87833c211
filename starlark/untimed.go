package starlark

import (
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// untimed keeps a slow file system from counting as a runaway evaluation.
func untimed(disk model.Disk, meter *limit.Meter) model.Disk {
	if inferrer, ok := disk.(summary.Inferrer[*model.Package]); ok {
		return untimedInferrer{untimedDisk{disk, meter}, inferrer}
	}
	return untimedDisk{disk, meter}
}

type untimedDisk struct {
	model.Disk
	meter *limit.Meter
}

func (d untimedDisk) List(files *model.Files, options model.Options) []model.File {
	defer d.meter.Pause()()
	return d.Disk.List(files, options)
}

type untimedInferrer struct {
	untimedDisk
	summary.Inferrer[*model.Package]
}

func (d untimedInferrer) Infer(pkg *model.Package) summary.Inference {
	defer d.meter.Pause()()
	return untimedInference{d.Inferrer.Infer(pkg), d.meter}
}

type untimedInference struct {
	summary.Inference
	meter *limit.Meter
}

func (d untimedInference) OfUnit(name string) *summary.Inferred {
	defer d.meter.Pause()()
	return d.Inference.OfUnit(name)
}

func (d untimedInference) OfSlot(name, target string, attrs value.Dict, file summary.EachFile) *summary.Inferred {
	defer d.meter.Pause()()
	return d.Inference.OfSlot(name, target, attrs, file)
}
