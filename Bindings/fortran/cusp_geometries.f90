!> Geometries from files, meshes, level sets and points.
module cusp_geometries
    use cusp_fields
    implicit none

    type :: cusp_geometry
        type(c_ptr) :: handle = c_null_ptr
    end type

    !> How a mesh or drawing is understood: the keys of a problem file's [geometry] table.
    type :: cusp_geometry_options
        real(dp) :: scale = 1
        logical :: smooth = .true., entities = .false., weld = .false.
        real(dp) :: join_tolerance = -1 !< negative lets the library choose
        character(1024) :: layers = "" !< separated by commas
    end type

    !> Cells of one type, with nodes numbered from 1 and in Gmsh's order. Facets with tags name the boundary.
    type :: cusp_cells
        integer(c_int32_t), allocatable :: nodes(:, :), tags(:), entities(:)
        integer :: type = 0 !< Gmsh's number; 0 for simplices
    end type

    type :: cusp_group
        integer :: dimension, tag
        character(256) :: name
    end type

    type :: cusp_cloud
        real(dp), allocatable :: points(:, :)
    end type

    type :: cusp_summary
        integer :: dimension = 0
        real(dp), allocatable :: lower(:), upper(:), measures(:)
        type(cusp_name), allocatable :: regions(:), boundaries(:)
        character(:), allocatable :: json
    end type

    !> Options in C's form, with the text that they point to.
    type :: stored_options
        type(c_geometry_options) :: c
        character(:, c_char), allocatable :: layers
    end type

contains

    integer function cusp_geometry_read(path, geometry, options) result(status)
        character(*), intent(in) :: path
        type(cusp_geometry), intent(out) :: geometry
        type(cusp_geometry_options), intent(in), optional :: options
        type(stored_options), target :: stored
        call store_options(options, stored)
        status = c_geometry_read(to_c(path), stored%c, geometry%handle)
    end function

    integer function cusp_geometry_read_tables(nodes_path, cells_path, geometry, options) result(status)
        character(*), intent(in) :: nodes_path, cells_path
        type(cusp_geometry), intent(out) :: geometry
        type(cusp_geometry_options), intent(in), optional :: options
        type(stored_options), target :: stored
        call store_options(options, stored)
        status = c_geometry_read_tables(to_c(nodes_path), to_c(cells_path), stored%c, geometry%handle)
    end function

    integer function cusp_geometry_from_mesh(nodes, blocks, geometry, groups, options) result(status)
        real(dp), intent(in), contiguous, target :: nodes(:, :)
        type(cusp_cells), intent(in), target :: blocks(:)
        type(cusp_geometry), intent(out) :: geometry
        type(cusp_group), intent(in), optional :: groups(:)
        type(cusp_geometry_options), intent(in), optional :: options
        type(stored_options), target :: stored
        type(c_mesh) :: mesh
        type(c_cells), target :: c_blocks(size(blocks))
        type(c_group), allocatable, target :: c_groups(:)
        character(257, c_char), allocatable, target :: names(:)
        integer :: i

        status = CUSP_OK
        do i = 1, size(blocks)
            call describe_cells(blocks(i), c_blocks(i), status)
        end do
        if (status /= CUSP_OK) return
        mesh = c_mesh(c_sizeof(mesh), size(nodes, 1), size(nodes, 2), c_loc(nodes), 1, size(blocks), c_loc(c_blocks))
        if (present(groups)) then
            allocate (c_groups(size(groups)), names(size(groups)))
            do i = 1, size(groups)
                names(i) = to_c(groups(i)%name)
                c_groups(i) = c_group(c_sizeof(c_groups(i)), groups(i)%dimension, groups(i)%tag, c_loc(names(i)))
            end do
            mesh%group_count = size(groups)
            mesh%groups = c_loc(c_groups)
        end if
        call store_options(options, stored)
        status = c_geometry_from_mesh(mesh, stored%c, geometry%handle)
    end function

    integer function cusp_geometry_from_level_set(lower, upper, level_set, geometry, domain) result(status)
        real(dp), intent(in) :: lower(:), upper(:)
        class(*), intent(in), optional :: level_set, domain
        type(cusp_geometry), intent(out) :: geometry
        type(stored_field), pointer :: fields
        type(c_ptr) :: c_level_set, c_domain

        status = CUSP_OK
        nullify (fields)
        call require_shape("upper", shape(upper), shape(lower), status)
        call store(fields, "level_set", level_set, c_level_set, status)
        call store(fields, "domain", domain, c_domain, status)
        if (status == CUSP_OK) then
            status = c_geometry_from_level_set(size(lower, kind=long), lower, upper, c_level_set, c_domain, geometry%handle)
        end if
        call release(fields)
    end function

    !> From level_set(nx, ny) or level_set(nx, ny, nz). The box, if given, may reach a cell beyond the first and last nodes.
    integer function cusp_geometry_from_grid(first_node, last_node, level_set, geometry, lower, upper, domain) result(status)
        real(dp), intent(in), contiguous, target :: first_node(:), last_node(:), level_set(..)
        type(cusp_geometry), intent(out) :: geometry
        real(dp), intent(in), optional :: lower(size(first_node)), upper(size(first_node))
        class(*), intent(in), optional :: domain
        type(stored_field), pointer :: fields
        integer(long), target :: counts(rank(level_set))
        type(c_grid) :: grid
        type(c_ptr) :: c_domain

        nullify (fields)
        status = describe_grid(first_node, last_node, level_set, counts, grid)
        call store(fields, "domain", domain, c_domain, status)
        if (status == CUSP_OK) status = c_geometry_from_grid(grid, lower, upper, c_domain, geometry%handle)
        call release(fields)
    end function

    integer function cusp_geometry_from_points(interfaces, boundaries, geometry) result(status)
        type(cusp_cloud), intent(in), target :: interfaces(:), boundaries(:)
        type(cusp_geometry), intent(out) :: geometry
        integer :: i
        status = c_geometry_from_points(size(interfaces, kind=long), [(describe_cloud(interfaces(i)), i=1, size(interfaces))], &
                                        size(boundaries, kind=long), [(describe_cloud(boundaries(i)), i=1, size(boundaries))], &
                                        geometry%handle)
    end function

    integer function cusp_geometry_summary(geometry, summary) result(status)
        type(cusp_geometry), intent(in) :: geometry
        type(cusp_summary), intent(out) :: summary
        type(c_summary) :: c
        c%size = c_sizeof(c)
        status = c_geometry_summary(geometry%handle, c)
        if (status /= CUSP_OK) return
        summary%dimension = int(c%dimension)
        summary%lower = numbers_from_c(c%lower, c%dimension)
        summary%upper = numbers_from_c(c%upper, c%dimension)
        summary%measures = numbers_from_c(c%measures, c%region_count)
        summary%json = from_c(c%json)
        call copy_names(c%regions, c%region_count, summary%regions)
        call copy_names(c%boundaries, c%boundary_count, summary%boundaries)
    end function

    integer function cusp_geometry_destroy(geometry) result(status)
        type(cusp_geometry), intent(inout) :: geometry
        status = c_geometry_destroy(geometry%handle)
        geometry%handle = c_null_ptr
    end function

    subroutine store_options(options, stored)
        type(cusp_geometry_options), intent(in), optional :: options
        type(stored_options), intent(out), target :: stored
        stored%c%size = c_sizeof(stored%c)
        if (.not. present(options)) return
        stored%c%scale = options%scale
        stored%c%faceted = merge(0, 1, options%smooth)
        stored%c%entities = merge(1, 0, options%entities)
        stored%c%weld = merge(1, 0, options%weld)
        if (options%join_tolerance >= 0) then
            stored%c%join_tolerance = merge(options%join_tolerance, -1.0_dp, options%join_tolerance > 0)
        end if
        stored%layers = to_c(options%layers)
        if (options%layers /= "") stored%c%layers = c_loc(stored%layers)
    end subroutine

    subroutine describe_cells(cells, c, status)
        type(cusp_cells), intent(in), target :: cells
        type(c_cells), intent(out) :: c
        integer, intent(inout) :: status
        if (.not. allocated(cells%nodes)) then
            status = refuse("a block of cells has no nodes.")
            return
        end if
        c = c_cells(c_sizeof(c), cells%type, size(cells%nodes, 1), size(cells%nodes, 2), c_loc(cells%nodes))
        if (allocated(cells%tags)) then
            call require_shape("tags", shape(cells%tags), [size(cells%nodes, 2)], status)
            c%tags = c_loc(cells%tags)
        end if
        if (allocated(cells%entities)) then
            call require_shape("entities", shape(cells%entities), [size(cells%nodes, 2)], status)
            c%entities = c_loc(cells%entities)
        end if
    end subroutine

    type(c_cloud) function describe_cloud(cloud) result(c)
        type(cusp_cloud), intent(in), target :: cloud
        c%size = c_sizeof(c)
        if (allocated(cloud%points)) c = c_cloud(c%size, size(cloud%points, 1), size(cloud%points, 2), c_loc(cloud%points))
    end function

    !> The arrays must be contiguous, and outlast the result.
    integer function describe_grid(first_node, last_node, values, counts, grid) result(status)
        real(dp), intent(in), target :: first_node(:), last_node(:), values(..)
        integer(long), intent(out), target :: counts(:)
        type(c_grid), intent(out) :: grid
        status = CUSP_OK
        call require_shape("first_node", shape(first_node), [rank(values)], status)
        call require_shape("last_node", shape(last_node), [rank(values)], status)
        counts = shape(values)
        grid = c_grid(c_sizeof(grid), rank(values), c_loc(first_node), c_loc(last_node), c_loc(counts), c_loc(values))
    end function

end module
