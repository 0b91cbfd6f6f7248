# `make pictures` redraws the pictures in docs/. It needs GSL and Python.

.PHONY: pictures

pictures: build/benches/frequency build/examples-c/arc_scattering build/examples-c/microstrip_pair
	build/benches/frequency > build/frequency.txt
	$(PYTHON) docs/pictures/plot_times.py build/frequency.txt docs/time-against-frequency.svg
	cd build && examples-c/arc_scattering 720
	$(PYTHON) docs/pictures/ppm_to_png.py build/arc_scattering.ppm docs/scattered-field.png
	cd build && examples-c/microstrip_pair 720
	$(PYTHON) docs/pictures/ppm_to_png.py build/microstrip_pair.ppm docs/microstrip-pair.png
