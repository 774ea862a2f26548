(* What the programs that loopw translates need: sml lib.sml FILE.sml *)

type nat = IntInf.int

fun Succ (n : nat) = n + 1
fun Pred (n : nat) = if n = 0 then n else n - 1

fun Equal (m : nat, n) = m = n
fun AtMost (m : nat, n) = m <= n
fun Below (m : nat, n) = m < n

(* Counts upwards, so that a jump may leave a loop of any length. *)
fun Rec (bound : nat, base, step) =
  let fun from (i, state) = if i < bound then from (i + 1, step i state) else state
  in from (0, base) end

(* A label is a function, and the result that it never returns is a unit. *)
fun callcc body =
  SMLofNJ.Cont.callcc (fn k => body (fn values => SMLofNJ.Cont.throw k values : unit))

fun throw (target : 'a -> unit) values =
  ( target values
  ; TextIO.output (TextIO.stdErr, "the target of a jump returned\n")
  ; OS.Process.exit OS.Process.failure )

val ShowNat = IntInf.toString

fun Report variables : unit =
  ( List.app (fn (name, value) => print (name ^ " = " ^ value ^ "\n")) variables
  ; OS.Process.exit OS.Process.success )
