"""The ways into a site."""

PASSWORD = "a long walk to the final report"


def create_the_first_account(person, email):
    person.open(person.address)
    person.fill("Your name", "Test pilot")
    person.fill("E-mail address", email)
    person.fill("Password", PASSWORD)
    person.press("Create the account")
    return person


def join(person, link, name):
    person.open(link)
    person.fill("Your name", name)
    person.fill("Choose a password", PASSWORD)
    person.fill("The password again", PASSWORD)
    person.press("Create my account")
    return person


def sign_in(person, email):
    person.open(person.address)
    person.fill("E-mail address", email)
    person.fill("Password", PASSWORD)
    person.press("Sign in")
    return person
