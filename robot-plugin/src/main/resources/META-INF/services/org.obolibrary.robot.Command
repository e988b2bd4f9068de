org.finowl.robot.FiniteReasonCommand
