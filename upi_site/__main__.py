from upi_site.cli import main

main()
