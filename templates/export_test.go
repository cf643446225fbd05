package templates

// WithoutSkeletons makes r run its templates for every job.
func (r *Renderer) WithoutSkeletons() *Renderer {
	r.overridden = true
	return r
}
