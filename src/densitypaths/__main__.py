from densitypaths.cli.commands import main

main(prog_name="densitypaths")
