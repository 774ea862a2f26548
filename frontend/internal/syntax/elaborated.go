package syntax

// Elaborated is embedded in the nodes that elaboration puts in a tree, and
// lets each stand as a Command, an Expr or a Type. The parser makes none.
type Elaborated struct{ At }

func (*Elaborated) isCommand() {}
func (*Elaborated) isExpr()    {}
func (*Elaborated) isType()    {}
