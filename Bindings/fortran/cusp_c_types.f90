!> The structs of cusp.h, where their members are described. Not for users. A test compares the two.
module cusp_c_types
    use, intrinsic :: iso_c_binding
    implicit none

    type, bind(c) :: c_library
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: version = c_null_ptr, instruction_set = c_null_ptr
    end type

    type, bind(c) :: c_field
        integer(c_int64_t) :: size = 0
        real(c_double) :: number = 0
        type(c_ptr) :: expression = c_null_ptr
        type(c_funptr) :: values = c_null_funptr, gradients = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
        integer(c_int64_t) :: entry_count = 0
        type(c_ptr) :: entries = c_null_ptr
    end type

    type, bind(c) :: c_geometry_options
        integer(c_int64_t) :: size = 0
        real(c_double) :: scale = 0
        integer(c_int64_t) :: faceted = 0, entities = 0, weld = 0
        real(c_double) :: join_tolerance = 0
        type(c_ptr) :: layers = c_null_ptr
    end type

    type, bind(c) :: c_cells
        integer(c_int64_t) :: size = 0, type = 0, nodes_per_cell = 0, count = 0
        type(c_ptr) :: nodes = c_null_ptr, tags = c_null_ptr, entities = c_null_ptr
    end type

    type, bind(c) :: c_group
        integer(c_int64_t) :: size = 0, dimension = 0, tag = 0
        type(c_ptr) :: name = c_null_ptr
    end type

    type, bind(c) :: c_mesh
        integer(c_int64_t) :: size = 0, dimension = 0, node_count = 0
        type(c_ptr) :: nodes = c_null_ptr
        integer(c_int64_t) :: first_index = 0, block_count = 0
        type(c_ptr) :: blocks = c_null_ptr
        integer(c_int64_t) :: group_count = 0
        type(c_ptr) :: groups = c_null_ptr
    end type

    type, bind(c) :: c_cloud
        integer(c_int64_t) :: size = 0, dimension = 0, count = 0
        type(c_ptr) :: points = c_null_ptr
    end type

    type, bind(c) :: c_grid
        integer(c_int64_t) :: size = 0, dimension = 0
        type(c_ptr) :: first_node = c_null_ptr, last_node = c_null_ptr, counts = c_null_ptr
        type(c_ptr) :: values = c_null_ptr
    end type

    type, bind(c) :: c_summary
        integer(c_int64_t) :: size = 0, dimension = 0
        type(c_ptr) :: lower = c_null_ptr, upper = c_null_ptr
        integer(c_int64_t) :: region_count = 0
        type(c_ptr) :: regions = c_null_ptr, measures = c_null_ptr
        integer(c_int64_t) :: boundary_count = 0
        type(c_ptr) :: boundaries = c_null_ptr, json = c_null_ptr
    end type

    type, bind(c) :: c_region
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: beta = c_null_ptr, alpha = c_null_ptr, f = c_null_ptr, exact = c_null_ptr
        type(c_ptr) :: at = c_null_ptr
    end type

    type, bind(c) :: c_interface
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: jump = c_null_ptr, flux_jump = c_null_ptr, conductance = c_null_ptr
    end type

    type, bind(c) :: c_boundary
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: dirichlet = c_null_ptr, neumann = c_null_ptr, flux = c_null_ptr, robin_a = c_null_ptr
        type(c_ptr) :: robin_b = c_null_ptr, robin_g = c_null_ptr, where = c_null_ptr
        type(c_ptr) :: convection_h = c_null_ptr, convection_ambient = c_null_ptr, total_flux = c_null_ptr
        type(c_ptr) :: conductance = c_null_ptr, open = c_null_ptr
    end type

    type, bind(c) :: c_source
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: at = c_null_ptr, strength = c_null_ptr, dipole = c_null_ptr
    end type

    type, bind(c) :: c_progress
        integer(c_int64_t) :: size = 0, step = 0
        real(c_double) :: seconds = 0, loss = 0, estimated_error = 0
        integer(c_int64_t) :: parameters = 0
        real(c_double) :: fraction = 0
    end type

    type, bind(c) :: c_communicator
        integer(c_int64_t) :: size = 0, rank = 0, rank_count = 0
        type(c_funptr) :: sum = c_null_funptr, send = c_null_funptr, receive = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    type, bind(c) :: c_options
        integer(c_int64_t) :: size = 0
        real(c_double) :: tolerance = 0, max_seconds = 0
        integer(c_int64_t) :: seed = 0, threads = 0
        type(c_ptr) :: settings = c_null_ptr
        type(c_funptr) :: progress = c_null_funptr
        type(c_ptr) :: progress_context = c_null_ptr, communicator = c_null_ptr, interior_samples = c_null_ptr
        type(c_ptr) :: interface_samples = c_null_ptr, boundary_samples = c_null_ptr
        real(c_double) :: feature_size = 0
    end type

    type, bind(c) :: c_report
        integer(c_int64_t) :: size = 0, reason = 0
        type(c_ptr) :: message = c_null_ptr, notes = c_null_ptr
        real(c_double) :: estimated_error = 0, geometry_error = 0, true_error = 0, seconds = 0, energy = 0
        real(c_double) :: loss = 0
        integer(c_int64_t) :: steps = 0, parameters = 0, rows = 0, local_rows = 0, threads = 0
        type(c_ptr) :: backend = c_null_ptr, device = c_null_ptr
        integer(c_int64_t) :: dimension = 0, region_count = 0
        type(c_ptr) :: regions = c_null_ptr, json = c_null_ptr
        real(c_double) :: energy_error = 0, resolved_size = 0
        type(c_ptr) :: text = c_null_ptr
    end type

    type, bind(c) :: c_region_report
        integer(c_int64_t) :: size = 0
        real(c_double) :: measure = 0, mean = 0, minimum = 0, maximum = 0, energy = 0
        type(c_ptr) :: minimum_at = c_null_ptr, maximum_at = c_null_ptr
        real(c_double) :: measure_error = 0, mean_error = 0, minimum_error = 0, maximum_error = 0, energy_error = 0
    end type

    type, bind(c) :: c_interface_report
        integer(c_int64_t) :: size = 0
        real(c_double) :: flux = 0, plus_flux = 0, flux_error = 0, measure = 0, measure_error = 0
    end type

    type, bind(c) :: c_evaluation
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: values = c_null_ptr, gradients = c_null_ptr, hessians = c_null_ptr
        type(c_ptr) :: regions = c_null_ptr, side = c_null_ptr
        integer(c_int64_t) :: threads = 0
    end type

    type, bind(c) :: c_difference
        integer(c_int64_t) :: size = 0, count = 0
        real(c_double) :: maximum = 0, l2 = 0, root_mean_square = 0
        integer(c_int64_t) :: worst_index = 0
    end type

    type, bind(c) :: c_matrix_report
        integer(c_int64_t) :: size = 0, count = 0
        type(c_ptr) :: names = c_null_ptr, values = c_null_ptr, errors = c_null_ptr
        integer(c_int64_t) :: reason = 0
        type(c_ptr) :: message = c_null_ptr, notes = c_null_ptr
        real(c_double) :: seconds = 0
        type(c_ptr) :: json = c_null_ptr, text = c_null_ptr
    end type

end module
