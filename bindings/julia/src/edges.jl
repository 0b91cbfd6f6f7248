# Fields among walls and materials.
