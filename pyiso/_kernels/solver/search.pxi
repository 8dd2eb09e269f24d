# The search: a depth-first walk that individualises, refines, and keeps the best leaf.
#
# The group's order is the product of the orbit sizes along the path to that leaf, and of the
# orders of what was peeled or climbed on the way.

cdef enum:
    RACE_EFFORT = 4
    FIRST_GOAL_EFFORT = 3
    GOAL_EFFORT = 4


cdef enum Move:
    ENTERED
    EXHAUSTED
    SIFTED


cdef int raise_budget_spent() except -1 with gil:
    raise SearchBudgetSpent


cdef int try_child(Search *search, Level *level, int index) except -1 nogil:
    """Go back to the level's node, and from there to one child."""
    cdef int position, verdict
    search.meter.nodes_left -= 1
    if search.meter.nodes_left < 0:
        raise_budget_spent()
    undo_splits(&search.part, level.splits)
    search.trace.cursor = level.cursor
    position = isolate(&search.part, level.children[index].vertex)
    verdict = record(&search.trace, position)
    if verdict != PROCEED:
        return verdict
    enqueue(&search.part, position)
    return refine_up_to(&search.graph, &search.part, search.part.n, &search.trace, search.meter)


cdef int race(Search *search, Level *level, int leader) except -1 nogil:
    """After a child has beaten the best trace, look for a still better one before going down.

    Each rival runs only as far as the leader has. That costs little, and saves finishing a
    branch for every improvement. Returns the last leader.
    """
    cdef int64_t limit = search.meter.work + RACE_EFFORT * (search.meter.work - level.work_at_entry)
    cdef int index, verdict
    for index in range(leader + 1, <int> level.children.size()):
        if search.meter.work > limit:
            break
        if orbit_of(level, index).done:
            continue
        search.trace.limit = search.trace.tokens.size()
        verdict = try_child(search, level, index)
        if verdict == WORSE:
            orbit_of(level, index).done = True
        elif verdict == BETTER:
            leader = index
    search.trace.limit = SIZE_MAX
    return leader


cdef int failure_is_foreign(Search *search) except -1 nogil:
    """With a fixed trace, whether a child has just failed as none on the first path did.

    Its parent is then no image of the first path's node. On that path the failure is noted.
    """
    cdef Search *first = search if search.goal == NULL else search.goal
    cdef uint64_t failure = mix(search.trace.cursor, search.trace.rejected)
    cdef int depth = search.depth - 1
    cdef vector[uint64_t] *known
    if depth >= <int> first.first_path.size():
        return False
    known = &first.first_path[depth].failures
    if depth >= first.finished_from:
        return not binary_search(known.begin(), known.end(), failure)
    if first == search:
        known.push_back(failure)
    return False


cdef int enter_next_child(Search *search, Level *level) except -1 nogil:
    """Move to the next child that may hold a best leaf."""
    cdef int index, verdict = WORSE
    cdef bint sifting = may_sift(search), has_goal = search.goal != NULL
    search.on_path[level.chosen] = False
    rewind_group(&search.path_group, level.group)
    if level.started and imitation_failed(search, level):
        return EXHAUSTED
    while verdict == WORSE:
        if level.started:
            merge_orbits(level, &search.group, search.on_path.data(), search.zeros.data())
        level.started = True
        index = next_open_child(level)
        if sifting and sift(search, index < 0 or has_goal):
            return SIFTED
        if index < 0:
            return EXHAUSTED
        search.trace.halt_if_better = True
        verdict = try_child(search, level, index)
        if verdict != PROCEED and sifting and not has_goal:
            note_difference(&search.sieve, search.trace.cursor - level.cursor)
            if sift(search, False):
                return SIFTED
        if verdict == WORSE and search.trace.fixed and failure_is_foreign(search):
            return EXHAUSTED
        if verdict == BETTER:
            index = race(search, level, index)
        search.trace.halt_if_better = False
        if verdict == BETTER:
            verdict = try_child(search, level, index)
        orbit_of(level, index).done = True
    level.chosen = level.children[index].vertex
    search.on_path[level.chosen] = True
    return ENTERED


cdef int forget_paths(Search *search) except -1 nogil:
    search.depth = 0
    search.best.clear()
    search.best_path.clear()
    search.first_path.clear()
    search.finished_from = INT32_MAX
    search.trace.improved = search.trace.halt_if_better = False
    return clear_group(&search.group)


cdef int restart_after_sift(Search *search) except -1 nogil:
    """Refine the sifted root, and drop all that was found below it."""
    cdef Trace *trace = &search.trace
    trace.cursor = search.levels[0].cursor
    if search.goal == NULL:
        trace.tokens.resize(trace.cursor)
    forget_paths(search)
    if refine_up_to(&search.graph, &search.part, search.part.n, trace, search.meter) == WORSE:
        return FINISHED
    return SEARCHING


cdef int close_level(Search *search, Level *level) except -1 nogil:
    cdef int depth = search.depth - 1
    cdef vector[uint64_t] *failures
    search.depth = depth
    if depth < <int> search.best_path.size() and shared_depth(search) == depth:
        search.best_orbits[depth] = orbit_size(level, search.best_path[depth])
        if search.trace.fixed:
            failures = &search.first_path[depth].failures
            sort(failures.begin(), failures.end())
            search.finished_from = depth
    return 0


cdef int advance(Search *search) except -1 nogil:
    """Move to the next node in depth-first order, closing the levels that are exhausted."""
    cdef Level *level
    cdef int move
    while search.depth:
        level = &search.levels[search.depth - 1]
        move = enter_next_child(search, level)
        if move == ENTERED:
            return SEARCHING
        if move == SIFTED:
            return restart_after_sift(search)
        close_level(search, level)
    return FINISHED


cdef int start_walk(Search *search, Aim aim, bint want_group, Search *goal) except -1 nogil:
    """Go back to the equitable partition at the root, and visit it."""
    cdef int n = search.graph.n
    undo_splits(&search.part, search.root_splits)
    reset_trace(&search.trace, aim != CANONICAL)
    search.patient = aim == ANY_LEAF
    search.patience = INT64_MAX
    if goal != NULL:
        search.trace.tokens = goal.trace.tokens
        search.patient = goal.patient
    search.goal = goal
    search.want_group = want_group
    search.on_path.assign(n, False)
    search.zeros.assign(n, 0)
    search.sieve.done.clear()
    search.sieve.tokens = search.sieve.retry = 0
    search.sieve.start = search.meter.work - 4 * (n + search.graph.targets.size())
    clear_group(&search.path_group)
    reset_reduction(&search.reduction, n)
    forget_paths(search)
    return visit_node(search)


cdef int visit_next(Search *search) except -1 nogil:
    """Visit the next node."""
    if search.meter.work > search.patience:
        return start_walk(search, ANY_LEAF_BY_TOWER, search.want_group, NULL)
    cdef int outcome = advance(search)
    return visit_node(search) if outcome == SEARCHING else outcome


cdef int find_best_leaf(Search *search, Aim aim, bint want_group) except -1 nogil:
    """Find `best` and, if wanted, the whole of `group`."""
    start_walk(search, aim, want_group, NULL)
    while visit_next(search) == SEARCHING:
        pass
    if want_group:
        search.group.factors = search.best_factors
        search.group.factors.insert(
            search.group.factors.end(), search.best_orbits.begin(), search.best_orbits.end()
        )
        append_group(&search.best_tower_group, NULL, &search.group)
    return 0


cdef int seek_goal(Search *search, Search *goal, int effort) except -1 nogil:
    """Follow the goal's trace in search of its best leaf, for a multiple of the work so far."""
    cdef int64_t work_limit = effort * search.meter.work
    cdef int outcome = start_walk(search, ANY_LEAF, False, goal)
    while outcome == SEARCHING and search.meter.work <= work_limit:
        outcome = visit_next(search)
    return outcome


cdef int find_isomorphism(Search *first, Search *second) except -1 nogil:
    """Whether two refined graphs are isomorphic. If so, `second.images` maps the first over.

    One leaf of the first graph is sought in the second: briefly, which settles most symmetric
    pairs, and then again once the first graph's failures are known. Such a search reaches no
    leaf in a graph that is not isomorphic, so no automorphism prunes it. If it drags on,
    canonical labellings decide.
    """
    start_walk(first, ANY_LEAF, False, NULL)
    while <int> first.best.size() < first.graph.n:
        visit_next(first)
    cdef int outcome = seek_goal(second, first, FIRST_GOAL_EFFORT)
    if outcome == SEARCHING:
        while visit_next(first) == SEARCHING:
            pass
        outcome = seek_goal(second, first, GOAL_EFFORT)
    if outcome != SEARCHING:
        return outcome == MATCHED
    find_best_leaf(first, CANONICAL, False)
    find_best_leaf(second, CANONICAL, False)
    second.part.order = second.best
    return leaf_equals_best_of(second, first)
