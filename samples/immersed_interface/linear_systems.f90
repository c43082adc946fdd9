!> The linear algebra of the immersed interface method: small dense systems, and one large system of stencils.
module linear_systems
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none
    private
    public :: stencil, solve_dense, solve_stencils

    !> One equation: u(row) + sum(weights * u(columns)) = right. An unused place has the weight 0.
    type :: stencil
        integer :: columns(5) = 1
        real(dp) :: weights(5) = 0
        real(dp) :: right = 0
    end type

contains

    !> Gaussian elimination with partial pivoting.
    pure function solve_dense(matrix, right) result(x)
        real(dp), intent(in) :: matrix(:, :), right(:)
        real(dp) :: x(size(right)), a(size(right), size(right) + 1)
        integer :: n, i, k, pivot

        n = size(right)
        a(:, :n) = matrix
        a(:, n + 1) = right
        do k = 1, n
            pivot = k - 1 + maxloc(abs(a(k:, k)), 1)
            if (pivot /= k) a([k, pivot], :) = a([pivot, k], :)
            do i = k + 1, n
                a(i, k:) = a(i, k:) - a(i, k) / a(k, k) * a(k, k:)
            end do
        end do
        do k = n, 1, -1
            x(k) = (a(k, n + 1) - dot_product(a(k, k + 1:n), x(k + 1:))) / a(k, k)
        end do
    end function

    !> BiCGSTAB, since the stencils at the interface are not symmetric, preconditioned by symmetric over-relaxation.
    function solve_stencils(rows, relaxation) result(u)
        type(stencil), intent(in) :: rows(:)
        real(dp), intent(in) :: relaxation
        real(dp), allocatable :: u(:), r(:), shadow(:), p(:), v(:), t(:), z(:)
        real(dp) :: rho, previous_rho, alpha, omega, target
        integer :: iteration

        allocate (u(size(rows)), source=0.0_dp)
        allocate (r, shadow, p, v, t, z, mold=u)
        r = rows%right
        p = r
        shadow = precondition(rows, relaxation, r)
        rho = dot_product(shadow, r)
        target = 1e-14_dp * norm2(r)
        do iteration = 1, 2000
            z = precondition(rows, relaxation, p)
            v = multiply(rows, z)
            alpha = rho / dot_product(shadow, v)
            u = u + alpha * z
            r = r - alpha * v
            z = precondition(rows, relaxation, r)
            t = multiply(rows, z)
            omega = dot_product(t, r) / dot_product(t, t)
            u = u + omega * z
            r = r - omega * t
            if (norm2(r) <= target) return
            previous_rho = rho
            rho = dot_product(shadow, r)
            p = r + rho / previous_rho * alpha / omega * (p - omega * v)
        end do
        error stop "BiCGSTAB did not converge"
    end function

    pure function multiply(rows, u) result(v)
        type(stencil), intent(in) :: rows(:)
        real(dp), intent(in) :: u(:)
        real(dp), allocatable :: v(:)
        integer :: k
        allocate (v, mold=u)
        do k = 1, size(rows)
            v(k) = u(k) + sum(rows(k)%weights * u(rows(k)%columns))
        end do
    end function

    pure function precondition(rows, relaxation, r) result(z)
        type(stencil), intent(in) :: rows(:)
        real(dp), intent(in) :: relaxation, r(:)
        real(dp), allocatable :: z(:)
        integer :: k
        allocate (z(size(r)), source=0.0_dp)
        do k = 1, size(rows)
            z(k) = relaxation * (r(k) - sum(rows(k)%weights * z(rows(k)%columns)))
        end do
        do k = size(rows), 1, -1
            z(k) = z(k) + relaxation * (r(k) - z(k) - sum(rows(k)%weights * z(rows(k)%columns)))
        end do
    end function

end module
