package trace

// msr is the format of the Microsoft Research Cambridge traces. Volumes are
// named like the published files: hm_0.
var msr = format{
	name:    "msr",
	columns: "time,host,disk,type,offset,size,latency",
	parse: func(r *row, e *event) {
		if !r.has(7, 7) {
			return
		}
		r.time(0)
		e.volume = append(append(e.volume, r.fields[1]...), '_')
		e.volume = r.appendNumber(e.volume, 2, "disk")
		e.op = r.readOrWrite(3)
		e.offset = r.bytes(4, "offset", 1)
		e.length = r.bytes(5, "size", 1)
	},
}
