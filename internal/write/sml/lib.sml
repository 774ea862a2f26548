(* What the programs that loopw translates need: sml lib.sml FILE.sml *)

type nat = IntInf.int

fun Succ (n : nat) = n + 1
fun Pred (n : nat) = if n = 0 then n else n - 1

fun Equal (m : nat, n) = m = n
fun AtMost (m : nat, n) = m <= n
fun Below (m : nat, n) = m < n

fun Stop message =
  (TextIO.output (TextIO.stdErr, message ^ "\n"); OS.Process.exit OS.Process.failure)

(* The operators are total, and a structure keeps their names from the program's. *)
structure Nat = struct
  val maxPowerBits : nat = 16777216

  fun add (m : nat, n) = m + n
  fun sub (m : nat, n) = if m <= n then 0 else m - n
  fun mul (m : nat, n) = m * n
  fun quot (m : nat, n) = if n = 0 then n else IntInf.quot (m, n)
  fun rem (m : nat, n) = if n = 0 then m else IntInf.rem (m, n)
  fun pow (m : nat, n : nat) : nat =
    if n = 0 then 1
    else if m <= 1 then m
    else if IntInf.fromInt (IntInf.log2 m) * n <= maxPowerBits then IntInf.pow (m, IntInf.toInt n)
    else Stop ("a power passes the size limit of " ^ IntInf.toString maxPowerBits ^ " bits")
  fun ofBool holds : nat = if holds then 1 else 0
end

(* Counts upwards, so that a jump may leave a loop of any length. *)
fun Rec (bound : nat, base, step) =
  let fun from (i, state) = if i < bound then from (i + 1, step i state) else state
  in from (0, base) end

(* A label is a function, and the result that it never returns is a unit. *)
fun callcc body =
  SMLofNJ.Cont.callcc (fn k => body (fn values => SMLofNJ.Cont.throw k values : unit))

fun throw (target : 'a -> unit) values =
  (target values; Stop "the target of a jump returned")

structure Loop = struct
  (* The throw after the last round that the measure of a while allows. *)
  fun exhausted (target : 'a -> unit) values =
    (target values; Stop "a loop has run for more rounds than its measure allows")
end

val ShowNat = IntInf.toString

fun Report variables : unit =
  ( List.app (fn (name, value) => print (name ^ " = " ^ value ^ "\n")) variables
  ; OS.Process.exit OS.Process.success )
