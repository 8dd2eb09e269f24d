# Lifting the coset to one more cell, once every element keeps the patch's certificate.
#
# Each element is extended by a best labelling of the cell, and the patch's kernel joins the chain
# at the bottom. The vector space takes it in if the action on the cell stays elementary abelian.

cdef enum:
    MAX_CELL_GROUP = 4096


cdef cppclass Lift:
    Sweep *sweep
    int cell
    int size
    vector[int] positions   # of the cell's vertices under the coset's labelling
    vector[int] kernel      # the patch's, as permutations of positions
    vector[int] permutation
    # An elementary abelian group on the cell. An element's number, in base p, gives its
    # coordinates, so the basis stands at the powers of p.
    Interner span
    vector[int] coordinates
    vector[int] product


cdef int extension_of(Lift *lift, const int *action) except -1 nogil:
    """Set `permutation` to the action on the new cell that goes with one on the old cells."""
    cdef int index = evaluate_after(lift.sweep, action), i
    lift.permutation.resize(lift.size)
    for i in range(lift.size):
        lift.permutation[i] = lift.positions[lift.sweep.patch.extensions[index * lift.size + i]]
    return 0


cdef bint is_independent_generator(Lift *lift, const int *permutation, int prime) noexcept nogil:
    """Whether a permutation has order p and commutes with the span."""
    cdef int i, image, number = 1, _
    cdef int *other
    for i in range(lift.size):
        image = i
        for _ in range(prime):
            image = permutation[image]
        if image != i:
            return False
    while number < <int> lift.span.hashes.size():
        other = interned(&lift.span, number)
        for i in range(lift.size):
            if other[permutation[i]] != permutation[other[i]]:
                return False
        number *= prime
    return True


cdef int place_in_span(Lift *lift, const int *permutation, int prime) except -2 nogil:
    """A permutation's number in the span, which grows if need be; -1 if it cannot."""
    cdef int number = look_up(&lift.span, permutation, lift.size), i, source
    cdef int count = lift.span.hashes.size()
    if number >= 0:
        return number
    if count * prime > MAX_CELL_GROUP or not is_independent_generator(lift, permutation, prime):
        return -1
    for source in range(count * (prime - 1)):
        for i in range(lift.size):
            lift.product[i] = interned(&lift.span, source)[permutation[i]]
        intern_ints(&lift.span, lift.product.data(), lift.size)
    charge(lift.sweep.coset.meter, 4 * count * prime * lift.size)
    return count


cdef int first_cycle_length(const int *permutation) noexcept nogil:
    """The length of the first cycle that is no fixed point. There must be one."""
    cdef int start = 0, length = 1, point
    while permutation[start] == start:
        start += 1
    point = permutation[start]
    while point != start:
        point = permutation[point]
        length += 1
    return length


cdef int lift_space(Lift *lift) except -1 nogil:
    """Extend the vector space to the cell, kernel included. False if it would not stay one."""
    cdef Sweep *sweep = lift.sweep
    cdef Space *space = &sweep.coset.space
    cdef int kernel_order, index, number, row, column
    if space.dimension == 0 and not lift.kernel.empty():
        reset_space(space, least_prime_factor(first_cycle_length(lift.kernel.data())))
    if lift.kernel.empty() and space.pivots.empty():
        return True
    clear_interner(&lift.span)
    fill_identity(&lift.product, lift.size)
    intern_ints(&lift.span, lift.product.data(), lift.size)
    for index in range(<int> lift.kernel.size() // lift.size):
        if place_in_span(lift, lift.kernel.data() + index * lift.size, space.prime) < 0:
            return False
    kernel_order = lift.span.hashes.size()
    lift.coordinates.clear()
    for index in range(<int> space.pivots.size()):
        extension_of(lift, sweep.basis_actions.data() + index * sweep.patch.old)
        lift.coordinates.push_back(place_in_span(lift, lift.permutation.data(), space.prime))
        if lift.coordinates.back() < 0:
            return False

    number = 1
    while number < <int> lift.span.hashes.size():
        row = add_row(space, lift.cell, interned(&lift.span, number))
        if number < kernel_order:
            column = add_dimension(space)
            set_one(space, row_form(space, row), column)
        for index in range(<int> space.pivots.size()):
            add_multiple(
                space, row_form(space, row), basis_form(space, index),
                lift.coordinates[index] // number,
            )
        number *= space.prime
    return True


cdef int lift_explicit(Lift *lift) except -1 nogil:
    cdef Sweep *sweep = lift.sweep
    cdef Coset *coset = sweep.coset
    cdef int start = coset.layout.starts[lift.cell], level, element, i
    cdef int *values
    for level in range(<int> coset.levels.size()):
        for element in coset.levels[level]:
            values = coset.elements[element].data()
            if restrict(sweep.patch, values, &sweep.action):
                extension_of(lift, sweep.action.data())
                for i in range(lift.size):
                    values[start + i] = start + lift.permutation[i]
            else:
                for i in range(start, start + lift.size):
                    values[i] = i
    return charge(coset.meter, coset.elements.size() * lift.size)


cdef int lift_to(Lift *lift, int cell, bint has_kernel) except -1 nogil:
    """Extend the labelling and the group to the patch's own cell. False if that is too costly."""
    cdef Sweep *sweep = lift.sweep
    cdef Patch *patch = sweep.patch
    cdef Coset *coset = sweep.coset
    cdef int start = coset.layout.starts[cell], i, v
    cdef bint linear
    lift.cell = cell
    lift.size = patch.size
    restrict(patch, coset.labeling.data(), &sweep.labeling)
    cdef int index = evaluate(patch, sweep.labeling.data())
    lift.positions.resize(lift.size)
    for i in range(lift.size):
        v = patch.extensions[index * lift.size + i]
        coset.labeling[start + i] = start + v
        lift.positions[v] = i
    lift.kernel.clear()
    if has_kernel:
        # A chain along the best leaf has canonical level sizes, which `has_room` counts.
        # Following the best leaf makes the size of the kernel's chain independent of the labelling.
        solve_patch(patch, sweep.labeling.data(), patch.extensions.data() + index * lift.size)
        for index in range(<int> patch.kernel_depths.size()):
            for i in range(lift.size):
                v = coset.labeling[start + i] - start
                lift.kernel.push_back(lift.positions[patch.kernel[index * lift.size + v]])

    linear = lift_space(lift)
    if not linear:
        if not make_explicit(coset):
            return False
        linear = lift_space(lift)
    lift_explicit(lift)
    add_live(coset, cell)
    return linear or add_explicit_kernel(coset, cell, &lift.kernel, &patch.kernel_depths)
